package lsl

import (
	"bufio"
	"bytes"
	"context"
	"fmt"
	"io"
	"net"
	"net/netip"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"

	"fovea/acquisition"
)

func TestMain(m *testing.M) { goleak.VerifyTestMain(m) }

var reserved sync.Map // ports that some test has been given

// privateNetwork has unused ports in place of LSL's, so a test meets nobody else's streams.
func privateNetwork(t testing.TB, outlets int) Network {
	t.Helper()
	var free []uint16
	for len(free) <= outlets {
		udp, err := scope{}.listenUDP(0)
		must(t, err)
		defer udp.Close()
		address := udp.LocalAddr().(*net.UDPAddr).AddrPort()
		tcp, err := net.ListenTCP("tcp4", net.TCPAddrFromAddrPort(address))
		if err != nil {
			continue
		}
		defer tcp.Close()
		if _, taken := reserved.LoadOrStore(address.Port(), true); !taken {
			free = append(free, address.Port())
		}
	}
	return Network{ports: &ports{shared: free[0], own: free[1:]}}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(20 * time.Second); !holds(); time.Sleep(time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("still waiting for " + what)
		}
	}
}

func newClock() func() time.Duration {
	began := time.Now()
	return func() time.Duration { return time.Since(began) }
}

func signalInfo(name string, channels int) OutletInfo {
	info := OutletInfo{Name: name, Type: "EEG", SourceID: name + "-id", RateHz: 250}
	for c := range channels {
		info.Channels = append(info.Channels,
			acquisition.Channel{Name: fmt.Sprint("E", c), Unit: acquisition.Microvolts})
	}
	return info
}

func offerStream(t testing.TB, info OutletInfo, network Network, now func() time.Duration) *Outlet {
	t.Helper()
	outlet, err := NewOutlet(info, network, now)
	must(t, err)
	t.Cleanup(func() { must(t, outlet.Close()) })
	return outlet
}

func openStream(
	t testing.TB, name string, network Network, now func() time.Duration,
) acquisition.Source {
	t.Helper()
	source, err := Open(context.Background(), name, network, now)
	must(t, err)
	t.Cleanup(func() { must(t, source.Close()) })
	return source
}

// readSamples joins blocks until they hold at least a number of samples.
func readSamples(t testing.TB, source acquisition.Source, count int) (all acquisition.Block) {
	t.Helper()
	for len(all.Times) < count {
		block, err := source.Read(context.Background())
		must(t, err)
		all.Times, all.Samples = append(all.Times, block.Times...), append(all.Samples, block.Samples...)
		all.Lost += block.Lost
	}
	return all
}

// request connects to an outlet's data port and sends some text.
func request(t *testing.T, outlet *Outlet, text string) net.Conn {
	t.Helper()
	conn, err := net.Dial("tcp4", netip.AddrPortFrom(loopback, outlet.description.DataPort).String())
	must(t, err)
	t.Cleanup(func() { conn.Close() })
	must(t, conn.SetDeadline(time.Now().Add(20*time.Second)))
	_, _ = io.WriteString(conn, text) // the outlet may hang up first
	return conn
}

// scripted returns the offer of a sender that answers requests for its description and its feed with
// given bytes. An outlet answers its time probes.
func scripted(t *testing.T, d description, document, feed []byte) offer {
	t.Helper()
	clock := offerStream(t, signalInfo("clock", 1), privateNetwork(t, 1), newClock())
	listener, err := net.ListenTCP("tcp4", net.TCPAddrFromAddrPort(netip.AddrPortFrom(loopback, 0)))
	must(t, err)
	var done sync.WaitGroup
	t.Cleanup(func() { listener.Close(); done.Wait() })
	done.Go(func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			r, answer := bufio.NewReader(conn), document
			if line, _ := readLine(r); line != "LSL:fullinfo" {
				_, _ = readHeaders(r)
				answer = feed
			}
			_, _ = io.Copy(conn, bytes.NewReader(answer)) // the inlet may hang up first
			conn.Close()
		}
	})
	d.DataPort = listener.Addr().(*net.TCPAddr).AddrPort().Port()
	d.ServicePort = clock.description.ServicePort
	return offer{d, loopback}
}
