package lsl

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"maps"
	"net"
	"net/netip"
	"os"
	"slices"
	"strings"
	"time"

	"fovea/internal/montage"
)

const (
	// Datagrams get lost, so a query goes out in several waves.
	waves        = 5
	waveInterval = 200 * time.Millisecond

	maxStreams  = 1024
	maxDatagram = 1 << 16
)

// Stream describes a stream that is on offer.
type Stream struct {
	Name, Type, SourceID string
	Host                 string // the name that the sender's computer gives itself, or else its address
	Channels             int
	RateHz               float64 // nominal; 0 for an irregular stream
	Format               string  // float32, double64, int8, int16, int32, int64 or string
}

// List returns the streams that answer within a second, sorted by name.
func List(ctx context.Context, network Network) ([]Stream, error) {
	offers, err := discover(ctx, network, func([]offer) bool { return false })
	if err != nil {
		return nil, err
	}
	streams := make([]Stream, len(offers))
	for i, o := range offers {
		streams[i] = Stream{
			Name: o.Name, Type: o.Type, SourceID: o.SourceID, Host: o.Host,
			Channels: o.Channels, RateHz: o.RateHz, Format: o.Format,
		}
	}
	return streams, nil
}

// offer is an outlet's answer to a query.
type offer struct {
	description
	address netip.Addr
}

func (o offer) String() string {
	return fmt.Sprintf("%q (type %q, source id %q, on %s)", o.Name, o.Type, o.SourceID, o.Host)
}

// discover collects offers. On this computer, where all outlets answer the same wave, it stops as
// soon as it has enough.
func discover(ctx context.Context, network Network, enough func([]offer) bool) ([]offer, error) {
	s, err := network.resolve(ctx)
	if err != nil {
		return nil, err
	}
	conn, err := s.listenUDP(0)
	if err != nil {
		return nil, fmt.Errorf("looking for LSL streams: %w", err)
	}
	defer conn.Close()
	defer context.AfterFunc(ctx, func() { conn.Close() })()

	id, replyPort := rand.Text(), conn.LocalAddr().(*net.UDPAddr).Port
	query := fmt.Appendf(nil, "LSL:shortinfo\r\ntrue()\r\n%d %s\r\n", replyPort, id)
	byUID := map[string]offer{}
	var offers []offer
	for range waves {
		s.send(conn, query)
		if err := collect(conn, id, byUID); err != nil {
			return nil, fmt.Errorf("looking for LSL streams: %w", cmp.Or(ctx.Err(), err))
		}
		offers = slices.SortedFunc(maps.Values(byUID), func(a, b offer) int {
			return cmp.Or(cmp.Compare(a.Name, b.Name), cmp.Compare(a.SourceID, b.SourceID),
				cmp.Compare(a.UID, b.UID))
		})
		if s.local() && enough(offers) {
			break
		}
	}
	return offers, nil
}

// collect adds the answers to one wave. One that makes no sense must not hide the others.
func collect(conn *net.UDPConn, id string, byUID map[string]offer) error {
	if err := conn.SetReadDeadline(time.Now().Add(waveInterval)); err != nil {
		return err
	}
	buffer := make([]byte, maxDatagram)
	for {
		n, from, err := conn.ReadFromUDPAddrPort(buffer)
		if errors.Is(err, os.ErrDeadlineExceeded) {
			return nil
		} else if err != nil {
			return err
		}
		document, ours := bytes.CutPrefix(buffer[:n], []byte(id+"\r\n"))
		if !ours {
			continue
		}
		d, err := parseDescription(document)
		if err != nil || byUID[d.UID].address.IsLoopback() {
			continue
		}
		address := from.Addr().Unmap()
		d.Host, d.Details = cmp.Or(d.Host, address.String()), nil
		byUID[d.UID] = offer{d, address}
		if len(byUID) > maxStreams {
			return fmt.Errorf("more answered than the limit of %d: name the sender's computer as a peer, "+
				"and turn discovery off", maxStreams)
		}
	}
}

// candidates returns the offers that a name could mean.
func candidates(offers []offer, name string) []offer {
	keep := func(match func(offer) bool) []offer {
		return slices.DeleteFunc(slices.Clone(offers), func(o offer) bool { return !match(o) })
	}
	isSignal := func(o offer) bool { return o.RateHz > 0 && o.Format != textFormat }
	if name == "" {
		return keep(func(o offer) bool { return isSignal(o) && o.isFromBrain() })
	}
	// Some connectors give their markers the signal's name.
	for _, match := range []func(offer) bool{
		func(o offer) bool { return o.Name == name && isSignal(o) },
		func(o offer) bool { return o.SourceID == name && isSignal(o) },
	} {
		if found := keep(match); len(found) > 0 {
			return found
		}
	}
	return keep(func(o offer) bool { return o.Name == name || o.SourceID == name })
}

func (d description) isFromBrain() bool {
	unlabelled := make([]channelDetails, min(max(d.Channels, 0), maxChannels)) // an offer has no details
	return strings.EqualFold(d.Type, "eeg") || montage.ParseType(d.Type).IsImplant() ||
		d.stream(unlabelled).IsUnicorn()
}

// choose returns the one offer that a name means.
func choose(offers []offer, name string) (offer, error) {
	wanted := fmt.Sprintf("is called %q", name)
	if name == "" {
		wanted = "is a regular one of type EEG or ECoG"
	}
	found := candidates(offers, name)
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return offer{}, fmt.Errorf("more than one LSL stream %s: choose by name or source id from %s",
			wanted, enumerate(found))
	case len(offers) > 0:
		return offer{}, fmt.Errorf("no LSL stream %s: start its connector, or choose from %s",
			wanted, enumerate(offers))
	}
	return offer{}, errors.New("no LSL stream was found: start the amplifier's connector; if it is on " +
		"another computer, name that as a peer or turn on discovery, and check both firewalls")
}

func enumerate(offers []offer) string {
	const shown = 20
	var names []string
	for _, o := range offers[:min(len(offers), shown)] {
		names = append(names, o.String())
	}
	if len(offers) > shown {
		names = append(names, fmt.Sprintf("and %d more", len(offers)-shown))
	}
	return strings.Join(names, ", ")
}
