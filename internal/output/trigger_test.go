package output

import (
	"errors"
	"net"
	"testing"
	"time"

	"fovea/internal/testutil/emulator"
)

func fire(t *testing.T, spec string) {
	trigger, err := OpenTrigger(spec, Surroundings{})
	if err != nil {
		t.Fatal(err)
	}
	flickerEnds, onset := Mark{}, Mark{Time: 1500 * time.Millisecond, Trial: 2, Cycle: 3}
	if err := errors.Join(trigger.Fire(flickerEnds), trigger.Fire(onset), trigger.Close()); err != nil {
		t.Fatal(err)
	}
}

func TestAUDPTriggerIsOneLineOfJSON(t *testing.T) {
	receiver, err := net.ListenPacket("udp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer receiver.Close()
	fire(t, "udp:"+receiver.LocalAddr().String())
	datagram := make([]byte, 100)
	n, _, err := receiver.ReadFrom(datagram)
	if got := string(datagram[:n]); got != `{"time":1.5,"trial":2,"cycle":3}`+"\n" {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestASerialTriggerIsAPulse(t *testing.T) {
	box := emulator.NewUnicorn(t, emulator.UnicornOptions{}) // any port that keeps what it gets
	fire(t, "serial:"+box.Port())
	for wait := 0; len(box.Received()) < 2 && wait < 500; wait++ {
		time.Sleep(10 * time.Millisecond)
	}
	if got := string(box.Received()); got != "\x01\x00" {
		t.Errorf("got %q", got)
	}
}
