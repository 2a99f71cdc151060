package amplifier

import (
	"context"
	"errors"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fovea/acquisition"
	"fovea/acquisition/brainflow"
	"fovea/acquisition/cyton"
	"fovea/acquisition/gusbamp"
)

func TestParse(t *testing.T) {
	for text, want := range map[string]any{
		"gusbamp": gusbamp.Options{},
		"gusbamp:rate=1200,serial=A,serial=B,separate-ground": gusbamp.Options{
			RateHz: 1200, Serials: []string{"A", "B"}, SeparateGround: true,
		},
		"cyton:COM3,channels=8,gain=12,aux=digital": cyton.Options{
			Port: "COM3", Channels: 8, Gain: 12, Aux: cyton.Digital,
		},
		"brainflow:cyton,serial_port=COM3,timeout=9": brainflow.Options{
			Board: "cyton", SerialPort: "COM3", TimeoutSeconds: 9,
		},
		"brainflow:playback,file=a, b.csv,master_board=-1": brainflow.Options{
			Board: "playback", File: "a, b.csv", MasterBoard: "-1",
		},
		"unicorn:/dev/rfcomm0": "/dev/rfcomm0",
		"lsl:EEG: left, raw":   "EEG: left, raw",
	} {
		if got, err := Parse(text); !reflect.DeepEqual(got.Options, want) || err != nil {
			t.Errorf("%s: got %+v, %v", text, got, err)
		}
	}
	for text, want := range map[string]string{
		"cyton": "needs its serial port", "cyton:COM3,daisy": `no option "daisy"`,
		"brainflow": "needs a board", "brainflow:cyton,COM3": "serial_port, mac_address",
		"brainflow:a,file=b,file=c": "given twice",
		"gusbamp:rate=fast":         "whole number", "eeg": `no source "eeg": choose gusbamp, cyton:PORT`,
	} {
		if _, err := Parse(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func infoOf(names ...string) acquisition.Info {
	info := acquisition.Info{RateHz: 10}
	for _, name := range names {
		info.Channels = append(info.Channels, acquisition.Channel{Name: name, Unit: "µV"})
	}
	return info
}

func TestLabels(t *testing.T) {
	original := infoOf("Ch1", "Ch2", "Ch3")
	got, err := Labels{Names: []string{"", "Oz", "Light"}, Photodiode: "Light"}.Apply(original)
	want := infoOf("Ch1", "Oz", "Light")
	want.Channels[2].Unit = acquisition.Photodiode
	if !reflect.DeepEqual(got, want) || err != nil || original.Channels[1].Name != "Ch2" {
		t.Errorf("got %+v, %v", got, err)
	}
	for want, labels := range map[string]Labels{
		"only 3": {Names: make([]string, 4)}, `called "Ch3"`: {Names: []string{"Ch3"}},
		`no channel "D11" for the trigger`: {Trigger: "D11"},
	} {
		if _, err := labels.Apply(original); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

// connection gives one block, with samples at these tenths of a second, and then fails.
type connection struct {
	channel string
	tenths  []float32
	closed  bool
}

func (c *connection) Info() acquisition.Info { return infoOf(c.channel) }

func (c *connection) Close() error {
	c.closed = true
	return nil
}

func (c *connection) Read(context.Context) (block acquisition.Block, _ error) {
	if c.tenths == nil {
		return block, errors.New("cut")
	}
	for _, tenths := range c.tenths {
		block.Times = append(block.Times, time.Duration(tenths)*100*time.Millisecond)
	}
	block.Samples, c.tenths = c.tenths, nil
	return block, nil
}

func TestReconnectingKeepsTimesRisingAndRefusesOtherChannels(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		connections := []*connection{
			{channel: "Oz", tenths: []float32{1, 2}}, {channel: "Cz", tenths: []float32{5}},
			{channel: "Oz", tenths: []float32{2, 9, 10}},
		}
		var alarms []string
		next := -1
		source, _ := KeepConnected(t.Context(), func(context.Context) (acquisition.Source, error) {
			next++
			return connections[next], nil
		}, func(text string) { alarms = append(alarms, text) })
		first, _ := source.Read(t.Context())
		second, err := source.Read(t.Context())
		if len(first.Times) != 2 || !slices.Equal(second.Samples, []float32{9, 10}) || second.Lost != 6 {
			t.Errorf("got %+v, %v", second, err)
		}
		if len(alarms) != 3 || !strings.Contains(alarms[1], "other channels") ||
			!connections[0].closed || !connections[1].closed {
			t.Errorf("alarms: %q", alarms)
		}
	})
}

func TestChannelsAreRenamedInAnySpellingAndAllAtOnce(t *testing.T) {
	info := acquisition.Info{
		Channels: []acquisition.Channel{{Name: "EEG O1-Ref"}, {Name: "O2"}, {Name: "X"}},
	}
	got, err := Labels{Renames: []string{"o1=O2", " O2 = O1", "X=Light"}, Photodiode: "light"}.Apply(info)
	if err != nil || strings.Join(got.Names(), " ") != "O2 O1 Light" ||
		got.Channels[2].Unit != acquisition.Photodiode {
		t.Errorf("got %v, %v", got, err)
	}
	for pair, want := range map[string]string{
		"X": "OLD=NEW", "Y=Z": `no channel "Y"`, "X=O2": "two channels",
	} {
		_, err := Labels{Renames: []string{pair}}.Apply(info)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", pair, err, want)
		}
	}
}
