package record

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"os"
	"slices"
	"testing"
	"time"

	"fovea/acquisition"
	"fovea/internal/testutil/errtest"
	"fovea/internal/testutil/slow"
	"fovea/paradigm"
)

// storedAt returns the offset at which a block's last sample is stored.
func storedAt(t *testing.T, data []byte, b acquisition.Block) int {
	t.Helper()
	last := len(b.Times) - 1
	sample, err := binary.Append(nil, binary.LittleEndian, b.Times[last].Seconds())
	check(t, err)
	sample, err = binary.Append(sample, binary.LittleEndian, b.Sample(last))
	check(t, err)
	return bytes.Index(data, sample)
}

func TestFileCutAtAnyByte(t *testing.T) {
	slow.Test(t)
	want := newRun(t, 2)
	path := want.write(t)
	data := readFile(t, path)
	headerEnd := bytes.Index(data, []byte("</info>")) + len("</info>")
	for size := len(data) - 1; size >= 0; size-- {
		check(t, os.Truncate(path, int64(size)))
		if size < headerEnd {
			_, err := Open(path)
			errtest.Says(t, err, path)
			continue
		}
		got, r := readRun(t, path)
		kept := len(got.blocks)
		wantEqual(t, "blocks", got.blocks, append([]acquisition.Block(nil), want.blocks[:kept]...))
		wantEqual(t, "frames", got.frames, append([]paradigm.Frame(nil), want.frames[:len(got.frames)]...))
		wantWarning(t, r, "cut short")
		if late := kept + 4; late < len(want.blocks) && storedAt(t, data, want.blocks[late]) < size {
			t.Errorf("half a second that had been written is lost")
		}
		if t.Failed() {
			t.Fatalf("cut at byte %d", size)
		}
	}
}

func TestDamageInMidFile(t *testing.T) {
	slow.Test(t)
	want := newRun(t, 20)
	whole := readFile(t, want.write(t))
	from, to := storedAt(t, whole, want.blocks[80]), storedAt(t, whole, want.blocks[88])
	for _, c := range []struct {
		name    string
		damage  func(data []byte, at int) []byte
		maxLost time.Duration
	}{
		{"4 KiB zeroed", func(d []byte, at int) []byte { clear(d[at:][:4096]); return d }, 3 * time.Second},
		{"a bit flipped", func(d []byte, at int) []byte { d[at] ^= 4; return d }, time.Second / 2},
		{"bytes missing", func(d []byte, at int) []byte { return slices.Delete(d, at, at+9) }, time.Second},
	} {
		t.Run(c.name, func(t *testing.T) {
			folder := t.TempDir()
			for at := from; at < to && !t.Failed(); at += 7 {
				got, r := readRun(t, writeFile(t, folder, "run.xdf", c.damage(slices.Clone(whole), at)))
				first := slices.IndexFunc(got.blocks[13:], func(b acquisition.Block) bool {
					return b.Lost > 0
				}) + 13
				missing := len(want.blocks) - len(got.blocks)
				if missing == 0 || time.Duration(missing)*100*time.Millisecond > c.maxLost {
					t.Fatalf("damage at byte %d loses %d blocks", at, missing)
				}
				blocks := slices.Delete(slices.Clone(want.blocks), first, first+missing)
				blocks[first].Lost = 5 * missing
				wantEqual(t, "blocks", got.blocks, blocks)
				wantEqual(t, "last frames", got.frames[len(got.frames)-50:], want.frames[150:])
				wantWarning(t, r, "are damaged")
				wantWarning(t, r, fmt.Sprintf("%d samples are lost from %.2f s to %.2f s",
					5*missing, float64(first)/10, float64(first+missing)/10))
			}
		})
	}
}

func TestDamageBeforeTheSignalSparesIt(t *testing.T) {
	want := newRun(t, 2)
	whole := readFile(t, want.write(t))
	for mark, lose := range map[string]func(*run){
		"<nominal_srate>": func(*run) {},
		"<layout":         func(r *run) { r.Layout = nil },
		`"weights"`:       func(r *run) { r.Model = nil },
	} {
		data, want := slices.Clone(whole), want
		clear(data[bytes.Index(data, []byte(mark)):][:8])
		got, r := readRun(t, writeFile(t, t.TempDir(), "run.xdf", data))
		lose(&want)
		wantRun(t, got, want)
		wantWarning(t, r, "are damaged")
	}
}
