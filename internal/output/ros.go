package output

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/coder/websocket"
)

const (
	// greetingRepeat allows for ROS, which drops what is published until a subscription is connected.
	greetingRepeat = 200 * time.Millisecond
	// drainLimit is how long a slow server is given to work through its queue.
	drainLimit = 3 * time.Second
)

// rosMessage is an operation of the rosbridge protocol.
type rosMessage struct {
	Op        string `json:"op"`
	Topic     string `json:"topic"`
	Type      string `json:"type,omitempty"`
	QueueSize int    `json:"queue_size,omitempty"`
	Msg       any    `json:"msg,omitempty"`
}

type vector struct {
	X float64 `json:"x"`
	Y float64 `json:"y"`
	Z float64 `json:"z"`
}

type twist struct {
	Linear  vector `json:"linear"`
	Angular vector `json:"angular"`
}

// rosLink subscribes to its own topic, and takes each twist that comes back for its answer. rosbridge
// acknowledges nothing, and a pong proves nothing, since it passes the queue in which messages wait.
type rosLink struct {
	rosSettings
	socket *websocket.Conn
	echoes echoes
	ctx    context.Context // ends with the connection, whose failure is the cause
	end    context.CancelCauseFunc
	reader sync.WaitGroup
}

func openROS(place string, _ Surroundings) (Output, error) {
	settings, err := readROS(place)
	if err != nil {
		return nil, err
	}
	return keep(settings.name(), settings.dial)
}

func (s rosSettings) dial(ctx context.Context) (link, error) {
	// Commands go where the operator said: through no proxy, and after no redirection.
	client := &http.Client{
		Transport:     &http.Transport{DisableKeepAlives: true},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
	socket, reply, err := websocket.Dial(ctx, s.url.String(), &websocket.DialOptions{HTTPClient: client})
	if reply != nil && reply.StatusCode == http.StatusUnauthorized {
		return nil, errors.New("the server wants another user or password: type them into the URL, " +
			"since a saved set-up keeps no password")
	}
	if err != nil {
		if withURL, found := errors.AsType[*url.Error](err); found {
			err = withURL.Err
		}
		return nil, fmt.Errorf("%w: start rosbridge_websocket there, usually on port 9090", err)
	}
	l := &rosLink{rosSettings: s, socket: socket}
	// ROS 2 replays the last second to a new subscriber, and the greeting may come back more than once.
	l.echoes.doubtEnds = time.Now().Add(dialLimit + doubtTime)
	l.ctx, l.end = context.WithCancelCause(context.Background())
	l.reader.Go(func() { l.end(l.read()) })
	if err := l.greet(ctx); err != nil {
		l.close()
		return nil, fmt.Errorf("%w: look at rosbridge's log, and check the options topic and stamped", err)
	}
	return l, nil
}

func (l *rosLink) greet(ctx context.Context) error {
	kind := "geometry_msgs/Twist" // both ROS 1 and ROS 2 take this spelling
	if l.isStamped {
		kind += "Stamped"
	}
	if err := l.write(rosMessage{Op: "advertise", Type: kind, QueueSize: 1}); err != nil {
		return err
	}
	if err := l.write(rosMessage{Op: "subscribe", Type: kind}); err != nil {
		return err
	}
	err := l.stop()
	pause := greetingRepeat
	for repeat := time.After(pause); err == nil && l.echoes.take() == 0; {
		select {
		case <-ctx.Done():
			err = fmt.Errorf("a stop did not come back through %s, on which Fovea must be allowed to "+
				"publish and subscribe", l.topic)
		case <-l.ctx.Done():
			err = context.Cause(l.ctx)
		case <-repeat:
			pause *= 2 // so that a slow server's queue does not fill with them
			repeat, err = time.After(pause), l.publish(twist{})
		case <-time.After(answerPoll):
		}
	}
	return err
}

// read takes in the topic until the connection fails or the server complains.
func (l *rosLink) read() error {
	for {
		_, message, err := l.socket.Read(l.ctx)
		if err != nil {
			return fmt.Errorf("the connection broke (%w)", err)
		}
		if err := complaintIn(message); err != nil {
			return err
		}
		if t, found := l.twistIn(message); found {
			l.echoes.hear(t, time.Now())
		}
	}
}

func (s rosSettings) twistIn(message []byte) (_ twist, found bool) {
	type fields struct{ Linear, Angular *vector }
	var m struct {
		Op, Topic string
		Msg       struct {
			fields
			Twist fields
		}
	}
	err := json.Unmarshal(message, &m)
	t := m.Msg.fields
	if s.isStamped {
		t = m.Msg.Twist
	}
	if err != nil || m.Op != "publish" || m.Topic != s.topic || t.Linear == nil || t.Angular == nil {
		return twist{}, false
	}
	return twist{*t.Linear, *t.Angular}, true
}

func complaintIn(message []byte) error {
	var status struct{ Op, Level, Msg string }
	if json.Unmarshal(message, &status) == nil && status.Op == "status" && status.Level == "error" {
		return fmt.Errorf("rosbridge says %.200q", status.Msg)
	}
	return nil
}

// write goes on working after the server has complained, for the sake of the last stop.
func (l *rosLink) write(m rosMessage) error {
	m.Topic = l.topic
	message, err := json.Marshal(m)
	if err != nil {
		return err
	}
	ctx, cancel := context.WithTimeout(context.Background(), writeLimit)
	defer cancel()
	return l.socket.Write(ctx, websocket.MessageText, message)
}

func (l *rosLink) tell(c Command) error {
	cmPerS, radiansPerS := l.during(c.Action)
	t := twist{Linear: vector{X: cmPerS * l.scale / 100}, Angular: vector{Z: radiansPerS}}
	if !l.echoes.expect(t) {
		return nil
	}
	return l.publish(t)
}

func (l *rosLink) publish(t twist) error {
	var msg any = t
	if l.isStamped {
		// rosbridge stamps an empty header by the robot's clock, and leaves a missing one at time zero.
		msg = map[string]any{"header": struct{}{}, "twist": t}
	}
	return l.write(rosMessage{Op: "publish", Msg: msg})
}

func (l *rosLink) stop() error { return l.tell(Command{}) }

func (l *rosLink) answers() (int, error) { return l.echoes.take(), context.Cause(l.ctx) }

// drain waits for all echoes, since rosbridge drops what is still in its queue when the socket closes.
func (l *rosLink) drain() (isDrained bool) {
	for deadline := time.Now().Add(drainLimit); l.echoes.areDue(); time.Sleep(answerPoll) {
		if l.ctx.Err() != nil || time.Now().After(deadline) {
			return false
		}
	}
	return true
}

func (l *rosLink) close() {
	_ = l.write(rosMessage{Op: "unadvertise"}) // the server also does so for a client that has gone
	// A stalled server must not be waited for. Ending the read closes the socket.
	defer time.AfterFunc(answerLimit, func() { l.end(nil) }).Stop()
	if l.ctx.Err() == nil {
		_ = l.socket.Close(websocket.StatusNormalClosure, "")
	}
	_ = l.socket.CloseNow()
	l.end(nil)
	l.reader.Wait()
}
