package emulator

import (
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"sync"
	"testing"
	"time"
)

// TwistChange is a moment at which a ROS robot took new speeds: linear.x in m/s, angular.z in rad/s.
type TwistChange struct {
	At              time.Time
	Linear, Angular float64
	// Stamp is a TwistStamped's, and the zero time if rosbridge gave it none.
	Stamp time.Time
}

// Rosbridge stands in for a rosbridge server, and for a robot that obeys every topic and has no
// time-out. As in rosbridge_suite's websocket_handler.py, each client's messages wait in a queue, which
// pings pass and closing clears, and errors are only logged. Any goroutine may call its methods.
type Rosbridge struct {
	server  *httptest.Server
	serving sync.WaitGroup

	mutex       sync.Mutex
	resumed     *sync.Cond
	isStalled   bool
	isDown      bool
	clients     []net.Conn
	refusal     string
	delay       time.Duration
	deafness    time.Duration
	types       map[string]string // of the topics
	subscribers map[*bridgeClient]bool
	messages    []string
	twist       TwistChange
	changes     []TwistChange
}

// NewRosbridge serves on loopback until the test ends.
func NewRosbridge(t testing.TB) *Rosbridge {
	r := &Rosbridge{types: map[string]string{}, subscribers: map[*bridgeClient]bool{}}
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

// Messages returns every message that has left a queue, from all clients.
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

// Slow has each message take so long to handle, while pings are answered at once.
func (r *Rosbridge) Slow(delay time.Duration) { r.do(func() { r.delay = delay }) }

// ConnectSlowly has each new subscription miss what is published for so long, as in ROS.
func (r *Rosbridge) ConnectSlowly(delay time.Duration) { r.do(func() { r.deafness = delay }) }

// Establish gives a topic a type, as the robot's own subscription does.
func (r *Rosbridge) Establish(topic, kind string) { r.do(func() { r.types[topic] = kind }) }

// PublishStop publishes zeros as another node would, past every client's queue.
func (r *Rosbridge) PublishStop(topic string) { r.do(func() { r.publish(topic, bridgeMessage{}) }) }

// Refuse answers each message with an error status, which the protocol allows a server to do.
func (r *Rosbridge) Refuse(reason string) { r.do(func() { r.refusal = reason }) }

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
