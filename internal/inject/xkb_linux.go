package inject

import (
	"errors"

	"github.com/jezek/xgb"

	"fovea/internal/keysym"
	"fovea/internal/xconn"
)

// The numbers and offsets in this file are those of XKBproto.h, since xgb lacks the extension.
const (
	xkbUseExtension, xkbGetState, xkbLatchLockState, xkbGetMap = 0, 4, 5, 8

	xkbCoreKeyboard = 0x100
	xkbKeySymsMask  = 1 << 1
)

// xkb reads what the core protocol cannot tell: the active group, and the symbols that a key has in it.
type xkb struct {
	server *xgb.Conn
	opcode byte
}

func openXKB(server xconn.Conn) (xkb, error) {
	const name, majorVersion = "XKEYBOARD", 1
	if !server.Has(name) {
		return xkb{}, errors.ErrUnsupported
	}
	k := xkb{server.Conn, server.Extensions[name]}
	_, err := k.call(k.request(xkbUseExtension, 8, majorVersion))
	return k, err
}

func (k xkb) request(minor byte, size int, first uint16) []byte {
	request := make([]byte, size)
	request[0], request[1] = k.opcode, minor
	xgb.Put16(request[2:], uint16(size/4))
	xgb.Put16(request[4:], first)
	return request
}

func (k xkb) call(request []byte) ([]byte, error) {
	cookie := k.server.NewCookie(true, true)
	k.server.NewRequest(request, cookie)
	answer, err := cookie.Reply()
	return answer, broken(err)
}

func (k xkb) state() (locked byte, group int, _ error) {
	answer, err := k.call(k.request(xkbGetState, 8, xkbCoreKeyboard))
	if err != nil {
		return 0, 0, err
	}
	return answer[11], int(answer[12]), nil
}

// lock locks those of the affected modifiers that are in locked, and unlocks the others.
func (k xkb) lock(affected, locked byte) error {
	request := k.request(xkbLatchLockState, 16, xkbCoreKeyboard)
	request[6], request[7] = affected, locked
	cookie := k.server.NewCookie(true, false)
	k.server.NewRequest(request, cookie)
	return broken(cookie.Check())
}

// symbols is what a keycode means: width levels for each of its groups.
type symbols struct {
	all              []keysym.Key
	groupInfo, width int
}

// at returns 0 for no symbol.
func (s symbols) at(group, level int) keysym.Key {
	const clamps, redirects = 0x40, 0x80
	groups := s.groupInfo & 0x0f
	switch {
	case groups == 0 || level >= s.width:
		return 0
	case group < groups:
	case s.groupInfo&clamps != 0:
		group = groups - 1
	case s.groupInfo&redirects != 0:
		group = s.groupInfo >> 4 & 3
	default:
		group %= groups
	}
	if group >= groups {
		group = 0
	}
	return s.all[group*s.width+level]
}

// keymap has the symbols of the keycodes from first on.
type keymap struct {
	first byte
	keys  []symbols
}

func (m keymap) of(code byte) symbols { return m.keys[code-m.first] }

func (k xkb) keymap() (keymap, error) {
	request := k.request(xkbGetMap, 28, xkbCoreKeyboard)
	xgb.Put16(request[6:], xkbKeySymsMask)
	answer, err := k.call(request)
	if err != nil {
		return keymap{}, err
	}
	m, rest := keymap{first: answer[17], keys: make([]symbols, answer[20])}, answer[40:]
	for i := range m.keys {
		key := symbols{make([]keysym.Key, xgb.Get16(rest[6:])), int(rest[4]), int(rest[5])}
		for j := range key.all {
			key.all[j] = keysym.Key(xgb.Get32(rest[8+4*j:]))
		}
		m.keys[i], rest = key, rest[8+4*len(key.all):]
	}
	return m, nil
}
