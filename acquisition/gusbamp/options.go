package gusbamp

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"
)

const defaultRateHz = 256

// Options choose the units and their set-up. The zero value is the only unit attached, at 256 Hz,
// with one ground and one reference.
type Options struct {
	// RateHz is one of 32, 64, 128, 256, 512, 600, 1200, 2400, 4800, 9600, 19200 and 38400.
	RateHz int
	// Serials names the units: the master, then its slaves. Channels are numbered in this order.
	Serials []string
	// SeparateGround and SeparateReference give each group of four inputs its own.
	SeparateGround, SeparateReference bool
}

func (o Options) rateHz() int { return cmp.Or(o.RateHz, defaultRateHz) }

func (o Options) check() error {
	if _, ok := scansPerTransfer[o.rateHz()]; !ok {
		rates := strings.Trim(fmt.Sprint(slices.Sorted(maps.Keys(scansPerTransfer))), "[]")
		return fmt.Errorf("a g.USBamp cannot sample at %d Hz: choose one of %s",
			o.RateHz, strings.ReplaceAll(rates, " ", ", "))
	}
	for i, serial := range o.Serials {
		if serial == "" {
			return fmt.Errorf("g.USBamp serial number %d is empty: give it as on the unit's label", i+1)
		}
		same := func(other string) bool { return strings.EqualFold(serial, other) }
		if slices.ContainsFunc(o.Serials[:i], same) {
			return fmt.Errorf("g.USBamp %q is named twice: name each unit once, the master first", serial)
		}
	}
	return nil
}
