package record

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"fovea/internal/record/recordtest"
	"fovea/internal/record/xdf"
	"fovea/internal/testutil/fuzztest"
	"fovea/paradigm"
)

// seed returns the files of a tiny recording in a format, in the order of their extensions.
func seed(f *testing.F, name string, extensions ...string) (files [][]byte) {
	formats := recordtest.Formats()
	format := formats[slices.IndexFunc(formats, func(f recordtest.Format) bool { return f.Name == name })]
	path := format.Write(f, recordtest.Signal{
		Names: []string{"Oz", "Pz"}, RateHz: 4, Seconds: 4, LostSecond: 2,
		Value:   func(sample, channel int) float32 { return float32(sample - channel) },
		Periods: []recordtest.Period{{From: 1, To: 6, Target: "a", Code: 11}},
	})
	for _, extension := range extensions {
		data, err := os.ReadFile(filepath.Join(filepath.Dir(path), "x"+extension))
		check(f, err)
		files = append(files, data)
	}
	return files
}

// sandbox reads what a fuzzer makes. A worker keeps one folder, since making one is most of the work.
type sandbox struct {
	folder string
	layout *paradigm.Layout
}

func newSandbox(f *testing.F) sandbox { return sandbox{f.TempDir(), newLayout(f, "a", "b")} }

// read takes files all the way to blocks and frames. They may be refused, but not cost memory beyond
// their size, and what opens must read to its end. The fuzzer itself fails an input that takes 10 s.
func (s sandbox) read(t *testing.T, name string, files map[string][]byte) {
	budget := uint64(32 << 20)
	for name, data := range files {
		writeFile(t, s.folder, name, data)
		budget += 2000 * uint64(len(data))
	}
	before := fuzztest.Allocated()
	if r, err := Open(filepath.Join(s.folder, name)); err == nil {
		checkSignal(t, r)
		s.checkFrames(t, r)
	}
	if used := fuzztest.Allocated() - before; used > budget {
		t.Errorf("reading allocated %d MiB", used>>20)
	}
}

func checkSignal(t *testing.T, r *Recording) {
	d, err := r.Describe()
	check(t, err)
	_, err = json.Marshal(d)
	check(t, err)
	last := r.Start - 1
	for block, err := range r.Blocks() {
		check(t, err)
		if len(block.Times) == 0 || len(block.Samples) != len(block.Times)*len(r.Info.Channels) ||
			block.Lost < 0 {
			t.Fatalf("a block has %d times, %d values and %d lost",
				len(block.Times), len(block.Samples), block.Lost)
		}
		for _, at := range block.Times {
			// Fovea's own stamps come back as they were written.
			if r.Format != OwnFormat && (at <= last || at >= r.Duration) {
				t.Fatalf("a sample at %v follows one at %v, in a signal of %v", at, last, r.Duration)
			}
			last = at
		}
	}
}

func (s sandbox) checkFrames(t *testing.T, r *Recording) {
	if r.Duration > time.Hour { // hours of flicker are rightly many frames, up to their limit
		return
	}
	layout := s.layout
	if r.Layout != nil {
		layout = r.Layout
	}
	for _, markers := range []MarkerMap{
		{}, {Starts: []string{"11=a", "S11=b"}}, {Starts: []string{"11=a", "S11=b"}, Seconds: 1},
		{Starts: []string{"11=idle"}, Stop: "99"},
	} {
		if r.LoadMarked(layout, markers) != nil {
			continue
		}
		for i, frame := range r.Frames {
			if len(frame.Levels) != 0 && len(frame.Levels) != len(layout.PageAt(frame.Page).Targets) {
				t.Fatalf("frame %d has %d levels", i, len(frame.Levels))
			}
			if r.Format != OwnFormat && i > 0 && frame.Time < r.Frames[i-1].Time {
				t.Fatalf("frame %d at %v follows one at %v", i, frame.Time, r.Frames[i-1].Time)
			}
		}
	}
}

func fuzzFile(f *testing.F, name string, seeds ...[]byte) {
	for _, data := range seeds {
		f.Add(data)
	}
	s := newSandbox(f)
	f.Fuzz(func(t *testing.T, data []byte) { s.read(t, name, map[string][]byte{name: data}) })
}

func FuzzEDF(f *testing.F) {
	fuzzFile(f, "x.edf", seed(f, "EDF+D", ".edf")[0], seed(f, "BDF", ".bdf")[0])
}

func FuzzForeignXDF(f *testing.F) { fuzzFile(f, "x.xdf", seed(f, "XDF", ".xdf")...) }

func FuzzOpenBCI(f *testing.F) {
	fuzzFile(f, "x.txt", seed(f, "OpenBCI", ".txt")[0],
		[]byte("%Sample Rate = 200.0 Hz\n7, 1,5, 2,5, 3,5, 4,5, 0, 0, 0, 12:00:53, 1557936053329\n"),
		bytes.Repeat([]byte("7\t1\t2\t3\t4\t0\t0\t0\t0\t0\t0\t0\t0\t1557936053.3\t0\n"), 3))
}

func FuzzBCI2000(f *testing.F) {
	const speller = "HeaderLen= 400 SourceCh= 1 StatevectorLen= 1\n[ State Vector Definition ]\n" +
		"StimulusCode 4 0 0 0\nStimulusType 1 0 0 4\nPhaseInSequence 2 0 0 5\n[ Parameter Definition ]\n" +
		"S int SamplingRate= 16\nA intlist NumMatrixRows= 1 1\nA intlist NumMatrixColumns= 1 2\n" +
		"A matrix TargetDefinitions= 2 { Display Enter } A A B %20\nA string TextToSpell= AA\n"
	data := append([]byte(speller), bytes.Repeat([]byte("\n"), 400-len(speller))...)
	for _, states := range []byte{0, 0x11, 0, 0x12, 0, 3, 0x20, 0x41, 0x42, 0x43, 0x40} {
		data = append(data, 1, 0, states)
	}
	fuzzFile(f, "x.dat", seed(f, "BCI2000", ".dat")[0], data)
}

func FuzzBrainVision(f *testing.F) {
	files := seed(f, "BrainVision", ".vhdr", ".vmrk", ".eeg")
	f.Add(files[0], files[1], files[2])
	f.Add(bytes.Replace(files[0], []byte("MULTIPLEXED"), []byte("VECTORIZED\nDataPoints=9"), 1),
		append(files[1], "Mk9=Comment,flicker/start/a,2,5,0\n"...), files[2])
	text := bytes.Replace(files[0], []byte("BINARY"), []byte("ASCII"), 1)
	f.Add(text, files[1], []byte("1 2\n3.5 -4\n"))
	f.Add(bytes.Replace(text, []byte("MULTIPLEXED"), []byte("VECTORIZED"), 1), files[1],
		[]byte("1 2\n3 4"))
	s := newSandbox(f)
	f.Fuzz(func(t *testing.T, header, markers, data []byte) {
		s.read(t, "x.vhdr", map[string][]byte{"x.vhdr": header, "x.vmrk": markers, "x.eeg": data})
	})
}

func FuzzTables(f *testing.F) {
	f.Add([]byte(eventsHeader+"0.5\t1\tflicker\ta\n1.5\t9\tflicker\tn/a\n"), []byte{})
	f.Add([]byte("Title\r\nOnset (s);Duration;Trial Type;Target\r\n-0,5;2;\"flicker\";B\r\n"),
		[]byte("onset,a,b\n0,1,0\n0.25,0.5,1\n1.4999,0,0\n"))
	s, signal := newSandbox(f), seed(f, "BDF", ".bdf")[0]
	f.Fuzz(func(t *testing.T, events, frames []byte) {
		files := map[string][]byte{"x.bdf": signal, "x_events.tsv": events, "x_frames.tsv": frames}
		if len(frames) == 0 {
			delete(files, "x_frames.tsv")
			_ = os.Remove(filepath.Join(s.folder, "x_frames.tsv")) // the input before may have had none
		}
		s.read(t, "x.bdf", files)
	})
}

// FuzzOwnXDF puts a batch with a sound checksum, and then any bytes, after a recording's header.
func FuzzOwnXDF(f *testing.F) {
	data, err := os.ReadFile("testdata/version1.xdf")
	check(f, err)
	file := io.NewSectionReader(bytes.NewReader(data), 0, int64(len(data)))
	first, err := xdf.ReadFileHeader(file, &fileHeader{})
	check(f, err)
	batches := 0
	for batch, err := range xdf.Batches(file, first) {
		check(f, err)
		if batches++; batches > 1 && batches < 7 { // from the layout to the second of samples
			f.Add(slices.Clone(batch.Chunks), data[batch.End:][:700])
		}
	}
	s := newSandbox(f)
	f.Fuzz(func(t *testing.T, chunks, rest []byte) {
		whole := append(xdf.AppendBatch(slices.Clone(data[:first]), chunks), rest...)
		s.read(t, "x.xdf", map[string][]byte{"x.xdf": whole})
	})
}
