package wire

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"testing"

	"fovea/internal/testutil/fuzztest"
)

func FuzzMessagesDoNotDependOnHowTheBytesAreSplit(f *testing.F) {
	f.Add([]byte(`{"type":"state","trial":1,"text":"<\u2028é"}`+"\r\n{}\n[]\n"), byte(4))
	f.Add(bytes.Repeat([]byte(" "), 3*MaxGreetingBytes), byte(255))
	f.Fuzz(func(t *testing.T, data []byte, piece byte) {
		read := func(piece int) (heard []string) {
			for c := NewConn(fuzztest.NewPeer(data, piece)); ; {
				kind, err := c.Read(MaxGreetingBytes)
				if _, isRefusal := errors.AsType[*Error](err); isRefusal || errors.Is(err, io.EOF) {
					return append(heard, err.Error())
				}
				var state State
				if err != nil || len(c.line) > MaxGreetingBytes {
					t.Fatalf("a line of %d bytes: %v", len(c.line), err)
				} else if c.Decode(&state) == nil && echo(t, state) != state {
					t.Fatalf("%+v comes back as %+v", state, echo(t, state))
				}
				heard = append(heard, fmt.Sprint(kind, state))
			}
		}
		if whole, cut := read(MaxBytes), read(1+int(piece)); !slices.Equal(whole, cut) {
			t.Errorf("whole %q, in pieces %q", whole, cut)
		}
	})
}

func echo(t *testing.T, state State) (again State) {
	out := fuzztest.NewPeer(nil, 1)
	writeErr := NewConn(out).Write(TypeState, state)
	in := NewConn(fuzztest.NewPeer(out.Heard(), MaxBytes))
	kind, err := in.Read(MaxBytes)
	if err := errors.Join(writeErr, err, in.Decode(&again)); err != nil || kind != TypeState {
		t.Fatalf("%q came back: %v", kind, err)
	}
	return again
}
