package output

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"sync"
	"sync/atomic"
	"time"

	"github.com/coder/websocket"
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

// rosLink follows its messages with pings. rosbridge acknowledges nothing, but its pong shows that it
// has read what came before.
type rosLink struct {
	rosSettings
	socket              *websocket.Conn
	written             chan struct{}   // wakes the pinger
	unpinged, confirmed atomic.Int64    // counts of messages
	ctx                 context.Context // ends with the connection, whose failure is the cause
	end                 context.CancelCauseFunc
	workers             sync.WaitGroup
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
	socket, _, err := websocket.Dial(ctx, s.url.String(), &websocket.DialOptions{HTTPClient: &http.Client{
		Transport:     &http.Transport{DisableKeepAlives: true},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}})
	if err != nil {
		if withURL, found := errors.AsType[*url.Error](err); found {
			err = withURL.Err
		}
		return nil, fmt.Errorf("%w: start rosbridge_websocket there, usually on port 9090", err)
	}
	l := &rosLink{rosSettings: s, socket: socket, written: make(chan struct{}, 1)}
	l.ctx, l.end = context.WithCancelCause(context.Background())
	l.workers.Go(func() { l.end(l.read()) })
	l.workers.Go(l.ping)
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
	if err := l.stop(); err != nil {
		return err
	}
	for {
		if n, err := l.answers(); n > 0 || err != nil {
			return err
		}
		select {
		case <-ctx.Done():
			return errors.New("the server answers no ping")
		case <-time.After(answerPoll):
		}
	}
}

// read takes in pongs until the connection fails or the server complains.
func (l *rosLink) read() error {
	for {
		_, message, err := l.socket.Read(l.ctx)
		if err != nil {
			return fmt.Errorf("the connection broke (%w)", err)
		}
		if err := complaintIn(message); err != nil {
			return err
		}
	}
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
	var msg any = twist{Linear: vector{X: cmPerS * l.scale / 100}, Angular: vector{Z: radiansPerS}}
	if l.isStamped {
		msg = map[string]any{"twist": msg} // with no header, rosbridge stamps it by the robot's clock
	}
	if err := l.write(rosMessage{Op: "publish", Msg: msg}); err != nil {
		return err
	}
	l.unpinged.Add(1)
	select {
	case l.written <- struct{}{}:
	default:
	}
	return nil
}

// ping has one ping out at a time. A server that wakes to a closed connection fails at its second pong,
// and would never read the stop behind it.
func (l *rosLink) ping() {
	for {
		select {
		case <-l.ctx.Done():
			return
		case <-l.written:
		}
		covered := l.unpinged.Swap(0)
		if l.socket.Ping(context.Background()) == nil { // closing the socket ends it
			l.confirmed.Add(covered)
		}
	}
}

func (l *rosLink) stop() error { return l.tell(Command{}) }

func (l *rosLink) answers() (int, error) { return int(l.confirmed.Swap(0)), context.Cause(l.ctx) }

func (l *rosLink) close() {
	_ = l.write(rosMessage{Op: "unadvertise"}) // the server also does so for a client that has gone
	// A stalled server must not be waited for. Ending the read closes the socket.
	defer time.AfterFunc(answerLimit, func() { l.end(nil) }).Stop()
	if l.ctx.Err() == nil {
		_ = l.socket.Close(websocket.StatusNormalClosure, "")
	}
	_ = l.socket.CloseNow()
	l.end(nil)
	l.workers.Wait()
}
