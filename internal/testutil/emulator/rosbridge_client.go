package emulator

import (
	"context"
	"encoding/json"
	"net/http"
	"strings"
	"time"

	"github.com/coder/websocket"
)

// bridgeClient is one connection to a [Rosbridge], whose mutex guards it.
type bridgeClient struct {
	socket     *websocket.Conn
	subscribed map[string]time.Time // from when each topic is heard
}

type bridgeTwist struct{ Linear, Angular struct{ X, Y, Z float64 } }

// bridgeMessage is a Twist or a TwistStamped.
type bridgeMessage struct {
	bridgeTwist
	Header *struct{}
	Twist  *bridgeTwist
}

func (r *Rosbridge) serve(w http.ResponseWriter, request *http.Request) {
	r.serving.Add(1)
	defer r.serving.Done()
	socket, err := websocket.Accept(w, request, nil)
	if err != nil {
		return
	}
	client := &bridgeClient{socket, map[string]time.Time{}}
	open, finish := context.WithCancel(context.Background())
	defer finish()
	defer func() { _ = socket.CloseNow() }()
	queue := make(chan []byte, 4096)
	defer close(queue)
	r.serving.Go(func() { r.work(open, client, queue) })
	for {
		kind, message, err := socket.Read(open)
		if err != nil || kind != websocket.MessageText {
			return
		}
		queue <- message
	}
}

// work finishes the message in hand when the socket closes, and drops the rest.
func (r *Rosbridge) work(open context.Context, client *bridgeClient, queue <-chan []byte) {
	defer r.do(func() { delete(r.subscribers, client) })
	for message := range queue {
		if open.Err() != nil {
			return
		}
		var delay time.Duration
		r.do(func() { delay = r.delay })
		time.Sleep(delay)
		r.do(func() { r.obey(client, message) })
	}
}

func (c *bridgeClient) send(message map[string]any) {
	text, _ := json.Marshal(message)
	_ = c.socket.Write(context.Background(), websocket.MessageText, text) // the client may have gone
}

func (r *Rosbridge) obey(client *bridgeClient, message []byte) {
	r.messages = append(r.messages, string(message))
	if r.refusal != "" {
		client.send(map[string]any{"op": "status", "level": "error", "msg": "refused: " + r.refusal})
		return
	}
	var m struct {
		Op, Topic, Type string
		Msg             bridgeMessage
	}
	if json.Unmarshal(message, &m) != nil {
		return
	}
	asked, established := strings.Replace(m.Type, "/msg/", "/", 1), r.types[m.Topic]
	switch {
	case asked != "" && established != "" && asked != established:
	case m.Op == "advertise":
		r.types[m.Topic] = asked
	case m.Op == "subscribe":
		client.subscribed[m.Topic], r.subscribers[client] = time.Now().Add(r.deafness), true
	case m.Op == "publish" && established == "geometry_msgs/Twist" && m.Msg.Twist == nil,
		m.Op == "publish" && established == "geometry_msgs/TwistStamped" && m.Msg.Twist != nil:
		r.publish(m.Topic, m.Msg)
	}
}

func (r *Rosbridge) publish(topic string, m bridgeMessage) {
	now, t := time.Now(), m.bridgeTwist
	change, stamp := TwistChange{At: now}, map[string]any{"sec": 0, "nanosec": 0}
	if m.Twist != nil {
		t = *m.Twist
	}
	if m.Header != nil { // message_conversion.py stamps a header only as it fills one in
		change.Stamp, stamp = now, map[string]any{"sec": now.Unix(), "nanosec": now.Nanosecond()}
	}
	change.Linear, change.Angular = t.Linear.X, t.Angular.Z
	if change.Linear != r.twist.Linear || change.Angular != r.twist.Angular {
		r.twist, r.changes = change, append(r.changes, change)
	}

	msg := map[string]any{
		"linear":  map[string]float64{"x": t.Linear.X, "y": t.Linear.Y, "z": t.Linear.Z},
		"angular": map[string]float64{"x": t.Angular.X, "y": t.Angular.Y, "z": t.Angular.Z},
	}
	if r.types[topic] == "geometry_msgs/TwistStamped" {
		msg = map[string]any{"header": map[string]any{"stamp": stamp, "frame_id": ""}, "twist": msg}
	}
	for client := range r.subscribers {
		if from, found := client.subscribed[topic]; found && !now.Before(from) {
			client.send(map[string]any{"op": "publish", "topic": topic, "msg": msg})
		}
	}
}
