//go:build unix

package cli

import (
	"cmp"
	"encoding/binary"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"fovea/internal/datadir"
	"fovea/internal/record"
	tables "fovea/internal/record/table"
	"fovea/internal/setup"
)

func TestHugeInputsAreRefusedWithTheLimitAndLittleMemory(t *testing.T) {
	const billion = "1000000000"
	chunk := func(size int, content string) string {
		return string(binary.LittleEndian.AppendUint32([]byte{4}, uint32(size))) + content
	}
	stream := "\x02\x00\x01\x00\x00\x00<info><type>EEG</type><channel_count>" + billion +
		"</channel_count>" +
		"<nominal_srate>250</nominal_srate><channel_format>int16</channel_format></info>"
	recording := func(path string) error { _, err := record.Open(path); return err }
	layout := func(path string) error { _, err := setup.LoadLayout(path); return err }
	model := func(path string) error { _, err := datadir.LoadModel(path); return err }
	events := func(path string) error { _, err := tables.Read(path, "onset"); return err }
	for name, c := range map[string]struct {
		start string
		size  int64 // with zeros after the start, which take no room on the disk
		open  func(path string) error
	}{
		"channels.vhdr": {"Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\n" +
			"DataFile=x.eeg\nDataFormat=BINARY\nDataOrientation=MULTIPLEXED\nSamplingInterval=4000\n" +
			"NumberOfChannels=" + billion + "\n[Binary Infos]\nBinaryFormat=INT_16\n", 0, recording},
		"channels.dat": {"HeaderLen= 100 SourceCh= " + billion + " StatevectorLen= 1\r\n", 1000, recording},
		"channels.xdf": {"XDF:" + chunk(9, "\x01\x00<info/>") + chunk(len(stream), stream), 0, recording},
		"header.xdf":   {"XDF:" + chunk(1<<30, "\x01\x00<info>"), 1<<30 + 9, recording},
		"header.vhdr":  {"Brain Vision", 1 << 30, recording},
		"layout.xml":   {"<layout>", 1 << 30, layout},
		"model.json":   {"{", 1 << 30, model},
		"events.tsv":   {"onset", 1 << 32, events},
	} {
		path := filepath.Join(t.TempDir(), name)
		if err := cmp.Or(os.WriteFile(path, []byte(c.start), 0o600),
			os.Truncate(path, max(c.size, int64(len(c.start))))); err != nil {
			t.Fatal(err)
		}
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := c.open(path)
		runtime.ReadMemStats(&after)
		if used := (after.TotalAlloc - before.TotalAlloc) >> 20; err == nil ||
			!strings.Contains(err.Error(), "limit of") || used > 16 {
			t.Errorf("%s: %v, after allocating %d MiB", name, err, used)
		}
	}
}
