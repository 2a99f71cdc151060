package inject

import (
	"errors"
	"fmt"
	"image"
	"slices"
	"strings"
	"time"

	"github.com/jezek/xgb/xproto"

	"fovea/internal/keysym"
)

// A key's event carries only its keycode, and a program fetches the keymap when it gets round to the
// event. So a keycode must keep its meaning for a while after its use, or the character is lost.
const (
	keepForReuse = time.Second
	partingTime  = 300 * time.Millisecond
	// keepBound outlasts the pause between a speller's letters, since each change of the keymap puts
	// every program to work.
	keepBound = 30 * time.Second
)

// resolve takes a key of the active layout, alone or with Shift, or else binds a spare keycode.
func (x *x11) resolve(key keysym.Key, isText bool) ([]input, error) {
	// The server has a keymap for each keyboard, and shows that of the last one used. The release of a
	// key that is not down makes that ours, and reaches no program.
	unused := byte(xproto.Setup(x.server).MinKeycode)
	if err := x.fake(xproto.KeyRelease, unused, image.Point{}); err != nil {
		return nil, err
	}
	locked, group, err := x.xkb.state()
	if err != nil {
		return nil, err
	}
	m, err := x.currentKeymap()
	if err != nil {
		return nil, err
	}
	_, prints := key.Rune()
	if prints {
		if err := x.unlock(locked); err != nil {
			return nil, err
		}
	}
	if code, isThere := m.find(key, group, 0); isThere {
		return []input{{Code: uint32(code)}}, nil
	}
	shift, hasShift := m.find(keysym.Shift, group, 0)
	if code, isThere := m.find(key, group, 1); isThere && hasShift && prints {
		return []input{{Code: uint32(shift)}, {Code: uint32(code)}}, nil
	}
	if code, isThere := m.findPlace(key); isThere && !isText {
		return []input{{Code: uint32(code)}}, nil
	}
	if key >= keysym.Shift && key <= keysym.Super {
		return nil, fmt.Errorf("the keyboard's layout has no left %v key: choose a layout that has", key)
	}
	for code, bound := range x.Bound {
		if bound == key {
			x.usedAt[code] = time.Now()
			return []input{{Code: uint32(code)}}, nil
		}
	}
	return nil, x.bind(m, key)
}

// isStop reports whether the keycode is STOP with any modifiers, or in any group.
func (s symbols) isStop() bool { return slices.ContainsFunc(s.all, keysym.Key.IsStop) }

func (m keymap) find(key keysym.Key, group, level int) (code byte, isThere bool) {
	i := slices.IndexFunc(m.keys, func(s symbols) bool {
		return s.at(group, level) == key && !s.isStop()
	})
	return m.first + byte(i), i >= 0
}

// findPlace returns the key that a person would press for ctrl+c in a Russian layout: the one with that
// symbol in another group, or else on a US keyboard. Chromium takes no shortcut from a spare keycode.
func (m keymap) findPlace(key keysym.Key) (code byte, isThere bool) {
	const mostGroups = 4
	for group := range mostGroups {
		if code, isThere := m.find(key, group, 0); isThere {
			return code, true
		}
	}
	for first, row := range map[byte]string{24: "qwertyuiop", 38: "asdfghjkl", 52: "zxcvbnm"} {
		if i := strings.IndexRune(row, rune(key)); i >= 0 {
			return first + byte(i), !m.of(first + byte(i)).isStop()
		}
	}
	return 0, false
}

// currentKeymap leaves out our bindings, and forgets those that a change of layout has swept away.
func (x *x11) currentKeymap() (keymap, error) {
	m, err := x.xkb.keymap()
	if err != nil {
		return m, err
	}
	for code, key := range x.Bound {
		if m.of(code).at(0, 0) == key {
			m.keys[code-m.first] = symbols{}
		} else {
			delete(x.Bound, code)
		}
	}
	return m, nil
}

// bind takes the spare keycode that was used longest ago. Even then it returns errNotYet, which gives
// programs a moment to hear of the change.
func (x *x11) bind(m keymap, key keysym.Key) error {
	var spares []byte
	// Programs take the lowest keycode, which no keyboard has, for no key.
	for i := 1; i < len(m.keys); i++ {
		if !slices.ContainsFunc(m.keys[i].all, isSymbol) {
			spares = append(spares, m.first+byte(i))
		}
	}
	if len(spares) == 0 {
		return errors.New("the keyboard's layout has no such key, and none to spare: choose a layout " +
			"that has it")
	}
	code := slices.MinFunc(spares, func(a, b byte) int { return x.usedAt[a].Compare(x.usedAt[b]) })
	if time.Since(x.usedAt[code]) < keepForReuse {
		return errNotYet
	}
	if x.Bound == nil {
		x.Bound = map[byte]keysym.Key{}
	}
	x.Bound[code], x.usedAt[code] = key, time.Now()
	x.publish()
	if err := x.define(code, key); err != nil {
		return err
	}
	return errNotYet
}

func isSymbol(k keysym.Key) bool { return k != 0 }

// define fills two levels, since the server would take a lone capital for its small letter.
func (x *x11) define(code byte, key keysym.Key) error {
	both := []xproto.Keysym{xproto.Keysym(key), xproto.Keysym(key)}
	return broken(xproto.ChangeKeyboardMappingChecked(x.server, 1, xproto.Keycode(code), 2, both).Check())
}

func (x *x11) lastUse() (last time.Time) {
	for code := range x.Bound {
		if x.usedAt[code].After(last) {
			last = x.usedAt[code]
		}
	}
	return last
}

// unbind frees the spare keycodes, if none has been used for so long.
func (x *x11) unbind(unusedFor time.Duration) error {
	if len(x.Bound) == 0 || time.Since(x.lastUse()) < unusedFor {
		return nil
	}
	defer x.publish()
	if _, err := x.currentKeymap(); err != nil {
		return err
	}
	for code := range x.Bound {
		if err := x.define(code, 0); err != nil {
			return err
		}
		delete(x.Bound, code)
	}
	return nil
}

// unlock lifts Caps Lock and its like, but not Num Lock, which alters no character.
func (x *x11) unlock(locked byte) error {
	locked &^= xproto.ModMask2
	if locked == 0 {
		return nil
	}
	x.Unlocked |= locked
	x.publish()
	return x.xkb.lock(locked, 0)
}

func (x *x11) relock() error {
	if x.Unlocked == 0 {
		return nil
	}
	if err := x.xkb.lock(x.Unlocked, x.Unlocked); err != nil {
		return err
	}
	x.Unlocked = 0
	x.publish()
	return nil
}
