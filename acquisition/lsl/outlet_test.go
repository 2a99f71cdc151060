package lsl

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"fmt"
	"io"
	"math"
	"net"
	"net/netip"
	"strings"
	"testing"
	"time"

	"fovea/internal/testutil/errtest"
)

const subscribe = "LSL:streamfeed/110 \r\n\r\n"

func TestMarkersPushedBeforeCloseAreDelivered(t *testing.T) {
	stopped := func() time.Duration { return time.Minute }
	outlet := offerStream(t, OutletInfo{Name: "cues", Text: true}, privateNetwork(t, 1), stopped)
	r := bufio.NewReader(request(t, outlet, subscribe))
	status, _ := readLine(r)
	_, err := readHeaders(r)
	must(t, err)
	outlet.PushText(time.Minute+time.Second, "idle")
	must(t, outlet.Close())
	outlet.PushText(time.Hour, "too late")

	feed, err := io.ReadAll(r)
	must(t, err)
	marker, ok := bytes.CutPrefix(feed, bytes.Repeat(fromHex(t, "02 c976be9f0c24fe40 01 02 3130"), 2))
	if status != "LSL/110 200 OK" || !ok || len(marker) != 15 || string(marker[9:]) != "\x01\x04idle" {
		t.Fatalf("got %q and % x", status, feed)
	}
	ahead := math.Float64frombits(binary.LittleEndian.Uint64(marker[1:])) - outlet.seconds(stopped())
	if math.Abs(ahead-1) > 1e-6 {
		t.Errorf("the marker is stamped %v s from now", ahead)
	}
}

func TestASlowConsumerIsDisconnectedAndTheOtherLosesNothing(t *testing.T) {
	t.Parallel()
	network, now := privateNetwork(t, 1), newClock()
	outlet := offerStream(t, signalInfo("amp", 256), network, now)
	source := openStream(t, "amp", network, now)
	slow := request(t, outlet, subscribe)
	eventually(t, "both consumers", func() bool { return outlet.Consumers() == 2 })
	for pushes := 0; outlet.Consumers() == 2; pushes++ {
		if pushes == 1000 {
			t.Fatal("250 MB are queued for one consumer")
		}
		outlet.PushBlock(ramp(250, 256, time.Duration(pushes)*time.Second))
		if got := readSamples(t, source, 250); got.Samples[250*256-1] != 250*256-1 {
			t.Fatal("the prompt consumer has missed samples")
		}
	}
	_, err := io.Copy(io.Discard, slow)
	must(t, err)
	must(t, source.Close())
	eventually(t, "the last consumer to be forgotten", func() bool { return outlet.Consumers() == 0 })
}

func TestBadAndSurplusRequestsAreTurnedAway(t *testing.T) {
	outlet := offerStream(t, signalInfo("amp", 1), privateNetwork(t, 1), newClock())
	answer := func(text string) string {
		got, _ := io.ReadAll(request(t, outlet, text)) // a reset is a refusal too
		return string(got)
	}
	manyHeaders := "LSL:streamfeed/110 \r\n" + strings.Repeat("A: b\r\n", 100) + "\r\n"
	longHeader := "LSL:streamfeed/110 \r\nA: " + strings.Repeat("b", 10_000) + "\r\n\r\n"
	for text, want := range map[string]string{
		"LSL:streamfeed/110 stale\r\n\r\n": "404 Not found",
		"LSL:streamfeed/200 \r\n\r\n":      "505 Version not supported",
		manyHeaders:                        "",
		longHeader:                         "",
		"GET / HTTP/1.0\r\n\r\n":           "",
	} {
		if got := answer(text); strings.TrimPrefix(got, "LSL/110 ") != want {
			t.Errorf("%.40q is answered with %q", text, got)
		}
	}
	for range maxConsumers {
		request(t, outlet, subscribe)
	}
	eventually(t, "the consumers", func() bool { return outlet.Consumers() == maxConsumers })
	if got := answer(subscribe); !strings.Contains(got, "limit of 16") {
		t.Errorf("one too many is answered with %q", got)
	}
	if got := answer("LSL:fullinfo\r\n"); !strings.Contains(got, "<unit>microvolts</unit>") {
		t.Errorf("the description is %q", got)
	}
}

// By default liblsl asks this computer only on the shared port, where one socket gets each datagram.
func TestAQueryToTheSharedPortReachesEveryOutletThatMatches(t *testing.T) {
	network := privateNetwork(t, 3)
	for _, name := range []string{"other", "a", "b"} {
		offerStream(t, signalInfo(name, 1), network, newClock())
	}
	conn, err := scope{}.listenUDP(0)
	must(t, err)
	defer conn.Close()
	query := fmt.Appendf(nil, "LSL:shortinfo\r\nname!='other'\r\n%d 1\r\n",
		conn.LocalAddr().(*net.UDPAddr).Port)
	_, err = conn.WriteToUDPAddrPort(query, netip.AddrPortFrom(loopback, network.ports.shared))
	must(t, err)
	found := map[string]offer{}
	eventually(t, "two answers", func() bool {
		return collect(conn, "1", found) == nil && len(found) >= 2
	})
	for _, o := range found {
		if o.Name == "other" {
			t.Error("a stream that does not match has answered")
		}
	}
}

func TestOnlyTheNetworkSettingOpensSocketsToOthers(t *testing.T) {
	outlet := offerStream(t, signalInfo("amp", 1), privateNetwork(t, 1), newClock())
	for _, socket := range outlet.sockets {
		var address net.Addr
		if listener, ok := socket.(net.Listener); ok {
			address = listener.Addr()
		} else {
			address = socket.(net.Conn).LocalAddr()
		}
		if !strings.HasPrefix(address.String(), "127.0.0.1:") {
			t.Errorf("a socket is bound to %v", address)
		}
	}

	// No socket is opened for these.
	peer, stranger := netip.MustParseAddr("192.0.2.1"), netip.MustParseAddr("192.0.2.2")
	named, err := Network{Peers: []string{peer.String()}}.resolve(t.Context())
	must(t, err)
	if named.local() || !named.admits(peer) || !named.admits(loopback) || named.admits(stranger) {
		t.Error("naming a peer does not admit just that one")
	}
	if open := (scope{discover: true}); open.local() || !open.admits(stranger) {
		t.Error("discovery does not admit everyone")
	}
}

func TestAnOutletThatCannotWorkIsRefused(t *testing.T) {
	network := privateNetwork(t, 1)
	offerStream(t, signalInfo("first", 1), network, newClock())
	for want, info := range map[string]OutletInfo{
		"needs a name": {Text: true}, "0 channels": {Name: "a"},
		"-1 Hz":                   {Name: "a", Text: true, RateHz: -1},
		"close some other stream": {Name: "a", Text: true},
	} {
		_, err := NewOutlet(info, network, newClock())
		errtest.Says(t, err, want)
	}
}
