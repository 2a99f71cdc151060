package xconn

import (
	"fmt"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/xproto"
)

// The Init of each of the library's extensions writes maps that all connections read with no lock,
// which can end the process. So the maps are filled once, here, and [Conn.Use] takes Init's place.
func init() {
	const firstEvent, firstError = 64, 128 // of those that the protocol leaves to extensions
	for code := firstEvent; code < 128; code++ {
		xgb.NewEventFuncs[code] = func(data []byte) xgb.Event { return ExtensionEvent(data) }
	}
	for code := firstError; code < 256; code++ {
		xgb.NewErrorFuncs[code] = func(data []byte) xgb.Error { return extensionError(data) }
	}
}

// Use allows an extension's requests, if the server offers it, and returns the code of its first event.
func (c Conn) Use(extension string) (firstEvent byte, isOffered bool) {
	reply, err := xproto.QueryExtension(c.Conn, uint16(len(extension)), extension).Reply()
	if err != nil || !reply.Present {
		return 0, false
	}
	c.ExtLock.Lock()
	defer c.ExtLock.Unlock()
	c.Extensions[extension] = reply.MajorOpcode
	return reply.FirstEvent, true
}

// Has is [Conn.Use] for an extension whose events are not wanted.
func (c Conn) Has(extension string) bool {
	_, isOffered := c.Use(extension)
	return isOffered
}

// ExtensionEvent is any extension's event, as it came.
type ExtensionEvent []byte

// Code returns its number on this server.
func (e ExtensionEvent) Code() byte { return e[0] & 127 }

// Bytes returns all of it.
func (e ExtensionEvent) Bytes() []byte  { return e }
func (e ExtensionEvent) String() string { return fmt.Sprint("event ", e.Code()) }

type extensionError []byte

func (e extensionError) SequenceId() uint16 { return xgb.Get16(e[2:]) } //nolint:revive // the library's
func (e extensionError) BadId() uint32      { return xgb.Get32(e[4:]) } //nolint:revive // names
func (e extensionError) Error() string      { return fmt.Sprint("X error ", e[1]) }
