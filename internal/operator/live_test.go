package operator

import (
	"bytes"
	"encoding/binary"
	"encoding/json"
	"image/jpeg"
	"strings"
	"testing"

	"github.com/coder/websocket"

	"fovea/internal/control"
	"fovea/internal/testutil/slow"
)

func TestTheSocketBringsTracesAndQuality(t *testing.T) {
	slow.Test(t)
	s := serve(t, t.TempDir())
	connect(t, s, "sim")
	socket, samples := watchSignal(t.Context(), t, s), 0
	var message struct{ Quality signalQuality }
	for len(message.Quality.Channels) == 0 {
		kind, data, err := socket.Read(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if kind == websocket.MessageText {
			_ = json.Unmarshal(data, &message)
			continue
		}
		var head [2]float32
		if _, _ = binary.Decode(data, binary.LittleEndian, &head); head != [2]float32{125, 8} {
			t.Fatalf("the traces begin with %v", head)
		}
		samples += (len(data)/4 - 2) / 8
	}
	if q := message.Quality; samples < 100 || q.Channels[2].Problem != "very noisy" ||
		q.Channels[6].Problem != "" ||
		len(q.Spectrum.Chosen) != 101 {
		t.Errorf("%d samples, and %+v", samples, q)
	}
	_, text := ask(t, s.URL+"api/picture", nil)
	if picture, err := jpeg.DecodeConfig(bytes.NewReader([]byte(text))); picture.Width != 640 ||
		picture.Height != 360 {
		t.Errorf("the picture is %+v, %v", picture, err)
	}
}

func TestPagesThatReadNothingOrCloseDoNotDisturbARun(t *testing.T) {
	slow.Test(t)
	s := serve(t, t.TempDir())
	connect(t, s, "sim:ecog")
	order(t, s, control.Order{Do: control.Calibrate})
	for range 4 {
		watchSignal(t.Context(), t, s)
		_ = watchSignal(t.Context(), t, s).CloseNow()
	}
	await(t, s, "three seconds of flicker",
		func(_ control.State, live control.Live) bool { return live.Frames > 180 })
	if live := s.controller.Live(); !live.Flickering || live.LostSamples > 0 {
		t.Errorf("%+v", live)
	}
	order(t, s, control.Order{Do: control.Stop})
	await(t, s, "the stop", func(state control.State, live control.Live) bool {
		return state.Activity == control.Ready && !live.Flickering && len(state.Alarms) == 0
	})
	runs := s.controller.Runs()
	if status, text := ask(t, s.URL+runs[0].Report, nil); status != 200 ||
		!strings.Contains(text, "virtual participant") {
		t.Errorf("the report is %d %.200s", status, text)
	}
}
