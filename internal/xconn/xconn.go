// Package xconn opens and closes connections to the X server, beside the one that GLFW keeps.
package xconn

import (
	"fmt"
	"io"
	"strings"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/randr"
	"github.com/jezek/xgb/xproto"
)

// The library would print a complaint about every server that needs no authority file.
func init() { xgb.Logger.SetOutput(io.Discard) }

// Conn is a connection to the screen that DISPLAY names.
type Conn struct {
	*xgb.Conn
	Root xproto.Window
}

// Open connects.
func Open() (Conn, error) {
	server, err := xgb.NewConn()
	if err != nil {
		return Conn{}, fmt.Errorf("connecting to the X server: %w", err)
	}
	return Conn{server, xproto.Setup(server).DefaultScreen(server).Root}, nil
}

// Close returns once the library's goroutines have let go of the connection.
func (c Conn) Close() {
	c.Conn.Close()
	for {
		if event, failure := c.WaitForEvent(); event == nil && failure == nil {
			return
		}
	}
}

// Atom returns the atom of a name, or none if the connection is lost.
func (c Conn) Atom(name string) xproto.Atom {
	reply, err := xproto.InternAtom(c.Conn, false, uint16(len(name)), name).Reply()
	if err != nil {
		return xproto.AtomNone
	}
	return reply.Atom
}

// IsXwayland asks the server, since the environment also tells of a Wayland session round a private
// one. Before version 23.1, only the names of its outputs give it away.
func (c Conn) IsXwayland() bool {
	if c.Has("XWAYLAND") {
		return true
	}
	if !c.Has("RANDR") {
		return false
	}
	screen, err := randr.GetScreenResourcesCurrent(c.Conn, c.Root).Reply()
	if err != nil || len(screen.Outputs) == 0 {
		return false
	}
	output, err := randr.GetOutputInfo(c.Conn, screen.Outputs[0], screen.ConfigTimestamp).Reply()
	return err == nil && strings.HasPrefix(string(output.Name), "XWAYLAND")
}

// Keycodes returns the keys that give a keysym with no modifier.
func (c Conn) Keycodes(keysym uint32) (codes []xproto.Keycode) {
	first, last := xproto.Setup(c.Conn).MinKeycode, xproto.Setup(c.Conn).MaxKeycode
	mapping, err := xproto.GetKeyboardMapping(c.Conn, first, byte(last-first+1)).Reply()
	if err != nil {
		return nil
	}
	for i, found := range mapping.Keysyms {
		if width := int(mapping.KeysymsPerKeycode); i%width == 0 && uint32(found) == keysym {
			codes = append(codes, first+xproto.Keycode(i/width))
		}
	}
	return codes
}
