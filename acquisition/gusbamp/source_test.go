package gusbamp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"fovea/acquisition"
	"fovea/internal/usb"
)

// withRack runs a subtest in simulated time.
func withRack(t *testing.T, name string, units int, test func(*testing.T, *rack)) {
	t.Run(name, func(t *testing.T) {
		synctest.Test(t, func(t *testing.T) { test(t, newRack(t, units)) })
	})
}

func (r *rack) open(options Options) *source {
	r.t.Helper()
	s, err := open(r.t.Context(), r, options, r.now)
	must(r.t, err)
	r.t.Cleanup(func() { must(r.t, s.Close()) })
	return s
}

func readUntilError(t *testing.T, s *source) error {
	for range 1000 {
		if _, err := s.Read(t.Context()); err != nil {
			return err
		}
	}
	return nil
}

// follow reads for three seconds and checks that every sample is one scan of all units, that no scan is
// missing without a marked gap of about its size, and that the stamps settle on the true times.
func follow(t *testing.T, r *rack, s *source) (gaps int) {
	t.Helper()
	rate := s.Info().RateHz
	last, lastTime := -1, time.Duration(0)
	for r.now() < 3*time.Second {
		block, err := s.Read(t.Context())
		must(t, err)
		missing := 0
		for i, at := range block.Times {
			scan := int(block.Sample(i)[0]+200_000) / 100
			checkSample(t, block.Sample(i), len(r.units), scan)
			if at <= lastTime || at > block.Arrival {
				t.Fatalf("scan %d: stamped %v, after %v; arrived %v", scan, at, lastTime, block.Arrival)
			}
			if last >= 0 {
				missing += scan - last - 1
			}
			last, lastTime = scan, at
		}
		if (block.Lost > 0) != (missing > 0) || math.Abs(float64(block.Lost-missing)) > 0.025*rate+1 {
			t.Fatalf("%d samples are marked as lost, and %d were", block.Lost, missing)
		}
		if missing > 0 {
			gaps++
		}
	}
	if off := lastTime.Seconds() - float64(last)/rate; math.Abs(off) > 0.002 {
		t.Errorf("the last stamp is %.4f s off", off)
	}
	return gaps
}

func TestSetUp(t *testing.T) {
	for _, c := range []struct {
		options Options
		want    settings
		block   uint16
	}{
		{Options{}, settings{rate: 256, reference: 0x0F, ground: 0x0F}, 8},
		{Options{RateHz: 600, SeparateGround: true}, settings{rate: 600, reference: 0x0F}, 32},
		{Options{RateHz: 38400, SeparateReference: true}, settings{rate: 38400, ground: 0x0F}, 512},
	} {
		withRack(t, fmt.Sprint(c.want.rate), 2, func(t *testing.T, r *rack) {
			r.units[1].running, r.units[1].mode = true, 3 // as a killed program might leave it
			c.options.Serials = r.serials()
			s := r.open(c.options)
			_, err := s.Read(t.Context())
			must(t, err)
			must(t, s.Close())
			for i, u := range r.units {
				var want transcript
				c.want.slave = uint16(i)
				expectConnect(&want, u.serial, c.want)
				expectStart(&want, c.block)
				want.Send(0xB8, 0, nil)
				if !slices.Equal(u.requests, want) {
					t.Errorf("%s was sent\n%q, want\n%q", u.serial, u.requests, want)
				}
			}
		})
	}
}

func TestSixUnitsAreOneSource(t *testing.T) {
	withRack(t, "whatever their transfers hold", 6, func(t *testing.T, r *rack) {
		r.units[1].chunk, r.units[2].chunk, r.units[4].chunk = 512, 7*68, 30
		s := r.open(Options{RateHz: 1200, Serials: r.serials()})
		channels := s.Info().Channels
		want := []acquisition.Channel{{Name: "Ch96", Unit: "µV"}, {Name: "Trigger", Unit: "counts"}}
		if channels[0].Name != "Ch1" || !slices.Equal(channels[95:], want) {
			t.Errorf("channels %v", channels)
		}
		if gaps := follow(t, r, s); gaps != 0 {
			t.Errorf("%d gaps", gaps)
		}
	})
}

func TestADamagedTransferRestartsAllUnits(t *testing.T) {
	for name, damage := range map[string]func([]byte) ([]byte, error){
		"overflow":     overflow,
		"bus error":    func([]byte) ([]byte, error) { return nil, errors.New("damaged") },
		"missing word": func(data []byte) ([]byte, error) { return data[4:], nil },
		"missing byte": func(data []byte) ([]byte, error) { return data[:len(data)-1], nil },
	} {
		for _, rate := range []int{32, 256, 1200} {
			withRack(t, fmt.Sprint(name, " at ", rate), 3, func(t *testing.T, r *rack) {
				r.units[1].chunk = 100 // so that part of a scan is left behind
				r.units[1].damage = atTransfer(10, damage)
				if gaps := follow(t, r, r.open(Options{RateHz: rate, Serials: r.serials()})); gaps != 1 {
					t.Errorf("%d gaps", gaps)
				}
			})
		}
	}
}

func TestReadFails(t *testing.T) {
	withRack(t, "when a slave is unplugged", 3, func(t *testing.T, r *rack) {
		s := r.open(Options{Serials: r.serials()})
		r.units[1].damage = atTransfer(5, func([]byte) ([]byte, error) {
			r.units[1].failure = usb.ErrUnplugged
			return nil, errors.New("damaged") // pulling a plug often shows like this first
		})
		mustSay(t, readUntilError(t, s), "UB-2009.10.02 at USB 1-2", "unplugged", "cable")
	})
	withRack(t, "when the only unit is unplugged", 1, func(t *testing.T, r *rack) {
		s := r.open(Options{})
		follow(t, r, s)
		r.units[0].failure = usb.ErrUnplugged
		mustSay(t, readUntilError(t, s), "UB-2009.10.01", "unplugged")
	})
	withRack(t, "when a slave has no clock", 2, func(t *testing.T, r *rack) {
		r.units[1].uncabled = true
		s := r.open(Options{Serials: r.serials()})
		began := r.now()
		mustSay(t, readUntilError(t, s), "UB-2009.10.02", "SYNC IN")
		if waited := r.now() - began; waited.Round(time.Second) != 2*time.Second {
			t.Errorf("it took %v", waited)
		}
	})
	withRack(t, "when no restart helps", 1, func(t *testing.T, r *rack) {
		r.units[0].damage = overflow
		mustSay(t, readUntilError(t, r.open(Options{})), "times in a row", "lower rate")
	})
}

func TestAReadThatIsCutShortLosesNothing(t *testing.T) {
	for _, patience := range []time.Duration{10 * time.Millisecond, 70 * time.Millisecond} {
		withRack(t, patience.String(), 2, func(t *testing.T, r *rack) {
			r.units[0].chunk = 100
			s := r.open(Options{Serials: r.serials()})
			ctx, cancel := context.WithTimeout(t.Context(), patience)
			defer cancel()
			if _, err := s.Read(ctx); err == nil || err.Error() != context.DeadlineExceeded.Error() {
				t.Fatalf("got %v, want the context's own error", err)
			}
			if gaps := follow(t, r, s); gaps != 0 {
				t.Errorf("%d gaps", gaps)
			}
		})
	}
}

func TestOpenRefuses(t *testing.T) {
	const first, second = "UB-2009.10.01", "UB-2009.10.02"
	for name, c := range map[string]struct {
		units   int
		options Options
		failure error // of the first unit
		want    []string
	}{
		"no unit":    {0, Options{}, nil, []string{"no g.USBamp", "switched on"}},
		"wrong rate": {1, Options{RateHz: 1000}, nil, []string{"1000 Hz", "32, 64, 128, 256, 512"}},
		"no choice":  {2, Options{}, nil, []string{"master first", first + " at USB 1-2", second}},
		"unknown":    {2, Options{Serials: []string{first, "UB-1"}}, nil, []string{`"UB-1"`, second}},
		"twice":      {2, Options{Serials: []string{first, "ub-2009.10.01"}}, nil, []string{"twice"}},
		"empty":      {2, Options{Serials: []string{first, ""}}, nil, []string{"number 2 is empty"}},
		"permission": {1, Options{}, usb.ErrPermission, []string{"permission", "70-fovea.rules"}},
		"busy":       {2, Options{Serials: []string{second, first}}, usb.ErrBusy, []string{"in use"}},
	} {
		withRack(t, name, c.units, func(t *testing.T, r *rack) {
			if c.failure != nil {
				r.units[0].failure = c.failure
			}
			_, err := open(t.Context(), r, c.options, r.now)
			mustSay(t, err, c.want...)
		})
	}
	withRack(t, "a unit that stops answering", 2, func(t *testing.T, r *rack) {
		r.units[1].refused = "CD(1)"
		_, err := open(t.Context(), r, Options{Serials: r.serials()}, r.now)
		mustSay(t, err, second, "did not answer", "off and on")
	})
}

func TestList(t *testing.T) {
	withRack(t, "disturbs no unit", 3, func(t *testing.T, r *rack) {
		inUse, forbidden, free := r.units[2], r.units[1], r.units[0]
		forbidden.failure = usb.ErrPermission
		r.open(Options{Serials: []string{inUse.serial}})
		inUse.requests, free.requests = nil, nil

		units, err := list(r)
		if err != nil || len(units) != 3 {
			t.Fatal(units, err)
		}
		mustSay(t, units[0].Err, "1-1", "in use")
		mustSay(t, units[1].Err, "1-2", "/etc/udev/rules.d")
		if want := (Unit{Position: "1-3", Serial: free.serial}); units[2] != want {
			t.Errorf("got %v, want %v", units[2], want)
		}
		if len(inUse.requests) > 0 || !slices.Equal(free.requests, transcript{"D2(0) read 256"}) {
			t.Errorf("sent %q to the unit in use, and %q to the free one", inUse.requests, free.requests)
		}
	})
}
