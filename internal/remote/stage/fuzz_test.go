package stage

import (
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"fovea/internal/remote/wire"
	"fovea/internal/testutil/fuzztest"
)

// performing is a connection that has a few frames drawn after each message.
type performing struct {
	*fuzztest.Peer
	draw      func()
	afterLine bool
}

func (p *performing) Read(into []byte) (int, error) {
	if p.afterLine {
		p.draw()
	}
	n, err := p.Peer.Read(into)
	p.afterLine = bytes.HasSuffix(into[:n], []byte("\n"))
	return n, err
}

func FuzzNoMessageMakesTheStageFlashUnaccepted(f *testing.F) {
	layout := func(size, more string) string {
		return `{"type":"layout","id":1,` + more + `"xml":"<layout><code/><target id='a' x='.5' ` +
			`y='.5' ` +
			`width='` + size + `' height='1cm'/></layout>"}` + "\n"
	}
	const state = `{"type":"state","trial":3,"alone":"a","watched":"a","text":"é"}` + "\n"
	f.Add([]byte(layout("1cm", "") + state + `{"type":"probe","sent_ns":-1}` + "\n" +
		layout("2cm", "")))
	f.Add([]byte(layout("1", `"accept_flicker":true,`) + state + `{"type":"state","trial":-1}` + "\n"))
	f.Fuzz(func(t *testing.T, messages []byte) {
		synctest.Test(t, func(t *testing.T) {
			b := newBench(t)
			conn := &performing{Peer: fuzztest.NewPeer(messages, 1), draw: func() { b.drawSafely(t) }}
			err := b.server.obey(conn, wire.NewConn(conn))
			if _, isRefusal := errors.AsType[*wire.Error](err); !isRefusal && !errors.Is(err, io.EOF) {
				t.Errorf("it ended with %v", err)
			}
			if _, scene := b.Scene(); scene != nil {
				t.Error("the targets outlast their controller")
			}
		})
	})
}

func (b *bench) drawSafely(t *testing.T) {
	for range 4 {
		if layout, scene := b.Scene(); scene != nil {
			isUnsafe := !b.show.isAccepted && layout.Rate(b.viewing).Exceeds()
			if len(scene.Levels) != len(layout.Targets) || isUnsafe && slices.Max(scene.Levels) > 0 ||
				max(len(scene.Text), len(scene.Caption)) > maxTextBytes {
				t.Errorf("it shows %+v", scene)
			}
		}
		time.Sleep(time.Second / 60)
		b.Swapped()
	}
}

func FuzzNoGreetingGetsInWithoutTheSecret(f *testing.F) {
	f.Add([]byte(`{"type":"hello","version":1,"challenge":"a","proof":""}` + "\n"))
	f.Fuzz(func(t *testing.T, greeting []byte) {
		s := &server{secret: "secret"}
		if _, err := s.challenge(wire.NewConn(fuzztest.NewPeer(greeting, 100))); err == nil {
			t.Error("it got in")
		}
	})
}
