package emulator

import (
	"context"
	"encoding/json"
	"fmt"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/coder/websocket"
)

// TwistChange is a moment at which a ROS robot took new speeds: linear.x in m/s, angular.z in rad/s.
type TwistChange struct {
	At              time.Time
	Linear, Angular float64
}

// Rosbridge stands in for a rosbridge server, and for a robot that obeys every topic and has no
// time-out. Any goroutine may call its methods.
type Rosbridge struct {
	server  *httptest.Server
	serving sync.WaitGroup

	mutex     sync.Mutex
	resumed   *sync.Cond
	isStalled bool
	isDown    bool
	clients   []net.Conn
	refusal   string
	messages  []string
	twist     TwistChange
	changes   []TwistChange
}

// NewRosbridge serves on loopback until the test ends.
func NewRosbridge(t testing.TB) *Rosbridge {
	r := &Rosbridge{}
	r.resumed = sync.NewCond(&r.mutex)
	r.server = httptest.NewUnstartedServer(http.HandlerFunc(r.serve))
	r.server.Listener = bridgeListener{r.server.Listener, r}
	r.server.Start()
	t.Cleanup(func() {
		r.Stop()
		r.Stall(false)
		r.server.Close()
		r.serving.Wait()
	})
	return r
}

func (r *Rosbridge) do(action func()) {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	action()
}

// URL returns the address to connect to, which is the same after Stop and Start.
func (r *Rosbridge) URL() string { return "ws://" + r.server.Listener.Addr().String() }

// Twist returns the speeds that were last published.
func (r *Rosbridge) Twist() (linear, angular float64) {
	r.do(func() { linear, angular = r.twist.Linear, r.twist.Angular })
	return linear, angular
}

// Changes returns each change of the speeds so far. The robot starts at rest.
func (r *Rosbridge) Changes() (changes []TwistChange) {
	r.do(func() { changes = slices.Clone(r.changes) })
	return changes
}

// Messages returns every message that has been read, from all clients.
func (r *Rosbridge) Messages() (messages []string) {
	r.do(func() { messages = slices.Clone(r.messages) })
	return messages
}

// Stall freezes the server, or lets it go on and obey what has piled up.
func (r *Rosbridge) Stall(stalled bool) {
	r.do(func() { r.isStalled = stalled })
	r.resumed.Broadcast()
}

// Stop drops every client, and each new one until Start. The robot drives on.
func (r *Rosbridge) Stop() {
	r.do(func() {
		for _, client := range r.clients {
			client.Close()
		}
		r.isDown, r.clients = true, nil
	})
}

// Start takes clients again.
func (r *Rosbridge) Start() { r.do(func() { r.isDown = false }) }

// Refuse answers each message with an error status, as a server may for a topic of another type.
func (r *Rosbridge) Refuse(reason string) { r.do(func() { r.refusal = reason }) }

func (r *Rosbridge) serve(w http.ResponseWriter, request *http.Request) {
	r.serving.Add(1)
	defer r.serving.Done()
	socket, err := websocket.Accept(w, request, nil)
	if err != nil {
		return
	}
	defer func() { _ = socket.CloseNow() }()
	advertised := map[string]string{}
	for {
		kind, message, err := socket.Read(context.Background())
		if err != nil || kind != websocket.MessageText {
			return
		}
		r.do(func() { err = r.obey(message, advertised) })
		if err != nil {
			status, _ := json.Marshal(map[string]string{"op": "status", "level": "error", "msg": err.Error()})
			_ = socket.Write(context.Background(), websocket.MessageText, status) // the next Read fails too
		}
	}
}

func (r *Rosbridge) obey(message []byte, advertised map[string]string) error {
	r.messages = append(r.messages, string(message))
	if r.refusal != "" {
		return fmt.Errorf("refused: %s", r.refusal)
	}
	type twist struct{ Linear, Angular struct{ X, Z float64 } }
	var m struct {
		Op, Topic, Type string
		Msg             struct {
			twist
			Stamped *twist `json:"twist"`
		}
	}
	if err := json.Unmarshal(message, &m); err != nil {
		return err
	}
	switch kind := advertised[m.Topic]; {
	case m.Op == "advertise":
		advertised[m.Topic] = strings.Replace(m.Type, "/msg/", "/", 1)
	case m.Op == "unadvertise":
		delete(advertised, m.Topic)
	case m.Op == "publish" && kind == "geometry_msgs/Twist" && m.Msg.Stamped == nil:
		r.drive(m.Msg.Linear.X, m.Msg.Angular.Z)
	case m.Op == "publish" && kind == "geometry_msgs/TwistStamped" && m.Msg.Stamped != nil:
		r.drive(m.Msg.Stamped.Linear.X, m.Msg.Stamped.Angular.Z)
	default:
		return fmt.Errorf("cannot %s that on %s, whose type is %q", m.Op, m.Topic, kind)
	}
	return nil
}

func (r *Rosbridge) drive(linear, angular float64) {
	if linear != r.twist.Linear || angular != r.twist.Angular {
		r.twist = TwistChange{time.Now(), linear, angular}
		r.changes = append(r.changes, r.twist)
	}
}

// bridgeListener keeps its port while the server is down, so that no other test can take it.
type bridgeListener struct {
	net.Listener
	bridge *Rosbridge
}

func (l bridgeListener) Accept() (net.Conn, error) {
	client, err := l.Listener.Accept()
	if err != nil {
		return nil, err
	}
	l.bridge.do(func() {
		if l.bridge.isDown {
			client.Close()
		} else {
			l.bridge.clients = append(l.bridge.clients, client)
		}
	})
	return bridgeConn{client, l.bridge}, nil
}

// bridgeConn stalls beneath the WebSocket, so that pings go unanswered too.
type bridgeConn struct {
	net.Conn
	bridge *Rosbridge
}

func (c bridgeConn) Read(into []byte) (int, error) {
	n, err := c.Conn.Read(into)
	c.bridge.do(func() {
		for c.bridge.isStalled {
			c.bridge.resumed.Wait()
		}
	})
	return n, err
}
