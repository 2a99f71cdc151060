package inject

import (
	"errors"
	"fmt"
	"image"
	"slices"

	"fovea/internal/keysym"
)

var (
	errNotYet = errors.New("the keyboard's map is not ready")
	errLapsed = errors.New("this program stood still for a moment")
	errBroken = errors.New("nothing can be sent for now")

	errOwnFocus = fmt.Errorf("%w has the focus: click on the program that is to get the keys",
		ErrOwnWindow)
	errOwnPlace = fmt.Errorf("the pointer would work %w: move that away from the program beneath",
		ErrOwnWindow)
)

// broken marks an error after which a backend is of no more use.
func broken(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w (%w)", errBroken, err)
}

// input is a button, or a key in the system's own numbers.
type input struct {
	Button            keysym.Key
	Code, Scan, Flags uint32
}

// backend is a system's way to send input.
type backend interface {
	// resolve returns what must go down, in order, for a key that is no button. After errNotYet it is
	// asked again.
	resolve(key keysym.Key, isText bool) ([]input, error)
	send(in input, isDown bool) error
	move(image.Point) error
	pointer() (image.Point, error)
	// hasOwnFocus and isOwnAt are false where the system does not tell. A nil place is the pointer's.
	hasOwnFocus() bool
	isOwnAt(place *image.Point) bool
	// rest is called again and again while nothing is down, to put back what resolve has changed.
	rest() error
	close()
}

// changes is all that must be undone.
type changes struct {
	Down []input
	// Bound is the spare keycodes of X11 that have a meaning, and Unlocked the modifiers that were
	// locked.
	Bound    map[byte]keysym.Key
	Unlocked byte
}

// journal is the changes, and publish is called before each is made and after it is undone.
type journal struct {
	changes
	publish func()
}

// device is a keyboard and a mouse that know what they hold down, and keep off Fovea's windows.
type device struct {
	backend
	*journal
}

func isKey(k keysym.Key) bool    { return k.Button() == 0 }
func isButton(k keysym.Key) bool { return k.Button() != 0 }

// allow says why a chord may not go down now, with the pointer at a place or, for nil, where it is.
func (d *device) allow(chord keysym.Chord, place *image.Point) error {
	switch {
	case slices.ContainsFunc(chord, keysym.Key.IsStop):
		return errors.New("it is a key for STOP, which Fovea never sends: choose another")
	case slices.ContainsFunc(chord, isKey) && d.hasOwnFocus():
		return errOwnFocus
	case slices.ContainsFunc(chord, isButton) && d.isOwnAt(place):
		return errOwnPlace
	}
	return nil
}

// press sends nothing unless it has a way to send the whole chord. Nothing may be down before.
func (d *device) press(chord keysym.Chord, isText bool) error {
	var all []input
	for _, key := range chord {
		inputs := []input{{Button: key}}
		if isKey(key) {
			var err error
			if inputs, err = d.resolve(key, isText); err != nil {
				return err
			}
		}
		for _, in := range inputs {
			if !slices.Contains(all, in) {
				all = append(all, in)
			}
		}
	}
	if err := d.allow(chord, nil); err != nil {
		return err
	}
	d.Down = all
	d.publish()
	for _, in := range all {
		if err := d.send(in, true); err != nil {
			return err
		}
	}
	return nil
}

// release keeps what would not come up, for the next call.
func (d *device) release() (failure error) {
	if len(d.Down) == 0 {
		return nil
	}
	for i, in := range slices.Backward(d.Down) {
		if err := d.send(in, false); err != nil {
			failure = err
		} else {
			d.Down = slices.Delete(d.Down, i, i+1)
		}
	}
	d.publish()
	return failure
}

// watch lets go of keys that the focus has taken to Fovea. A button stays with the window that it went
// down in.
func (d *device) watch() error {
	if slices.ContainsFunc(d.Down, func(in input) bool { return in.Button == 0 }) && d.hasOwnFocus() {
		return errors.Join(errOwnFocus, d.release())
	}
	return nil
}
