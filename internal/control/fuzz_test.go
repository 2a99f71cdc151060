package control

import (
	"bytes"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"fovea/internal/datadir"
)

func FuzzASavedSetUpIsFitToStartFrom(f *testing.F) {
	f.Add([]byte(`{"participant":"Zoë","source":"sim","distanceCm":70,"monitor":2,` +
		`"acceptFlicker":true,` +
		`"photodiode":"D11","layout":"<layout><code/><target id='a' x='0' y='1' width='9deg' ` +
		`height='1'/></layout>"}`))
	f.Add([]byte(`{"headless":true,"distanceCm":-1e308,"outputs":[null]}`))
	dir := f.TempDir()
	d := New(Options{DataDir: datadir.Dir(dir), Terminal: quiet{}})
	f.Fuzz(func(t *testing.T, file []byte) {
		if err := os.WriteFile(filepath.Join(dir, "setup.json"), file, 0o600); err != nil {
			t.Fatal(err)
		}
		chosen, _ := datadir.Dir(dir).LastSetup()
		if _, err := chosen.ShownLayout(); err != nil || chosen.AcceptFlicker {
			t.Fatalf("it starts from %+v (%v)", chosen, err)
		}
		preview, _ := d.Preview(&chosen)
		if _, err := json.Marshal(preview); err != nil {
			t.Errorf("the preview cannot be sent: %v", err)
		}
	})
}

// It stays with the virtual participant, since any other set-up could name a real device or host.
func FuzzAfterAnyOrdersStopStillWorks(f *testing.F) {
	f.Add([]byte(`{"do":"leaveOut","text":"Oz","on":true}{"do":"calibrate","preset":"quick"}` +
		`{"do":"pause","on":true}` +
		`{"do":"note","text":"a\nb"}{"do":"finish"}{"do":"loadModel","text":"../a"}` +
		`{"do":"startAfresh"}`))
	f.Add([]byte(`{"do":"use"}{"do":"falseCommands","rate":0.5}{"do":"adapt","on":true}{"do":"arm",` +
		`"on":true}` +
		`{"do":"steer","text":"left"}{"do":"stop"}{"do":"track","on":true}{"do":"tune"}` +
		`{"do":"disconnect"}`))
	f.Fuzz(func(t *testing.T, orders []byte) {
		serve(t, t.TempDir(), func(s served) {
			s.connect("P1", "sim")
			in := json.NewDecoder(bytes.NewReader(orders))
			for range 12 {
				var o Order
				if in.Decode(&o) != nil {
					break
				}
				o.Setup = nil
				_ = s.Obey(o) // most are rightly refused
				time.Sleep(50 * time.Millisecond)
			}
			s.order(Order{Do: Stop})
			time.Sleep(2 * time.Second)
			state, _ := s.State()
			if _, err := json.Marshal(state); err != nil || state.Activity != Ready &&
				state.Activity != Disconnected {
				t.Errorf("it is left %s (%v)", state.Activity, err)
			}
		})
	})
}

func TestASetUpSavedAgainByNotepadOpens(t *testing.T) {
	for _, file := range []string{
		"\ufeff{\r\n\"participant\":\"ë\"}", "{\"participant\":\"\xeb\"}",
		"\xff\xfe" + strings.Replace(strings.Join(strings.Split(`{"participant":"?"}`, ""), "\x00"),
			"?", "\xeb", 1) + "\x00",
	} {
		dir := t.TempDir()
		writeErr := os.WriteFile(filepath.Join(dir, "setup.json"), []byte(file), 0o600)
		if chosen, err := datadir.Dir(dir).LastSetup(); chosen.Participant != "ë" {
			t.Errorf("%q gave %q (%v, %v)", file, chosen.Participant, writeErr, err)
		}
	}
}
