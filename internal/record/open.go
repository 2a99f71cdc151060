package record

import (
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/internal/record/bci2000"
	"fovea/internal/record/brainvision"
	"fovea/internal/record/edf"
	"fovea/internal/record/foreign"
	"fovea/internal/record/openbci"
	"fovea/internal/record/xdf"
	"fovea/paradigm"
)

// OwnFormat is the Format of a recording that Fovea made.
const OwnFormat = "fovea"

// Options are the choices in reading another program's recording.
type Options struct {
	// Stream names the signal in an XDF file that has several.
	Stream string
	// CodePage names that of text which is not UTF-8.
	CodePage string
	// Needed names channels that stay in the signal, even if they seem to hold markers or counts.
	Needed []string
}

type format struct {
	name, extension string
	open            func(path string) (*foreign.File, error)
}

// formats lists the readers of other programs' recordings.
func (o Options) formats() []format {
	return []format{
		{"xdf", ".xdf", func(path string) (*foreign.File, error) { return xdf.OpenStream(path, o.Stream) }},
		{"brainvision", ".vhdr", brainvision.Open},
		{"edf", ".edf", edf.Open},
		{"bdf", ".bdf", edf.Open},
		{"bci2000", ".dat", bci2000.Open},
		{"openbci", ".txt", openbci.Open},
		{"openbci", ".csv", openbci.Open},
	}
}

// Recording is a run read from a file. Only the signal stays on the disk.
type Recording struct {
	Header
	Format string // "fovea" for Fovea's own, else a name in formats
	// Start is the time of the first sample, on the clock of Frames, Events and Decisions. It is 0
	// in someone else's recording. Duration lasts until the sample after the last would be due.
	Start, Duration time.Duration
	Samples         int
	// MeasuredHz is the rate that the stamps give, if it is noticeably not the nominal one, and else 0.
	MeasuredHz float64
	Frames     []paradigm.Frame // may share their Levels, which must not be altered
	Events     []Event
	Decisions  []Decision
	// Warnings say what was lost, left out or assumed.
	Warnings []string

	path    string
	options Options
	blocks  iter.Seq2[acquisition.Block, error]
	asides  []aside
	clock   *ExportClock     // nil but in one of Fovea's exports
	markers []foreign.Marker // of someone else's recording, in order
	targets [][]string       // each page's order of the levels in recorded Frames; nil for none
}

// Open reads a recording. Of a damaged one it reads what survives, and warns of the rest.
func Open(path string) (*Recording, error) { return Options{}.Open(path) }

// Open is as the function [Open].
func (o Options) Open(path string) (*Recording, error) {
	r := &Recording{path: path, options: o}
	file, contents, err := openFile(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	var header fileHeader
	next, err := xdf.ReadFileHeader(contents, &header)
	switch {
	case err == nil && header.Fovea != nil:
		err = r.readOwn(contents, header.Fovea, next)
		r.applyChannelTable(r.Info.Channels, false)
	case err == nil:
		err = r.readForeign(".xdf") // whatever the file is called
	default:
		err = r.readForeign(strings.ToLower(filepath.Ext(path)))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if o.Stream != "" && r.Format != "xdf" {
		r.warnf("--stream is not used, since the recording has only one signal")
	}
	return r, nil
}

// Streams returns the names of the signals in an XDF file, the likeliest first, and nil for any other
// file.
func Streams(path string) []string {
	file, contents, err := openFile(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	var header fileHeader
	if _, err := xdf.ReadFileHeader(contents, &header); err != nil || header.Fovea != nil {
		return nil
	}
	names, _ := xdf.Streams(path) // opening it tells of any error
	return names
}

// openFile also returns the file's contents as of now, since a recording may still be growing.
func openFile(path string) (*os.File, *io.SectionReader, error) {
	stat, err := os.Stat(path)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", path, withoutPath(err))
	}
	if !stat.Mode().IsRegular() {
		return nil, nil, fmt.Errorf("%s is not a file: name the recording itself", path)
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	return file, io.NewSectionReader(file, 0, stat.Size()), nil
}

// withoutPath strips the system call and the path from an error, for a message that gives its own.
func withoutPath(err error) error {
	if pathErr, ok := errors.AsType[*os.PathError](err); ok {
		return pathErr.Err
	}
	return err
}

func (r *Recording) readForeign(extension string) error {
	var known []string
	header, hasHeader := foreign.Beside(r.path, foreign.Stem(r.path)+".vhdr")
	for _, format := range r.options.formats() {
		if format.extension == extension {
			file, err := format.open(r.path)
			if errors.Is(err, bci2000.ErrOtherFormat) && hasHeader { // BrainVision uses .dat too
				break
			} else if err != nil {
				return err
			}
			r.Format = format.name
			if err := r.decodeTexts(file); err != nil {
				return err
			}
			return r.adoptWithSupplement(file)
		}
		known = append(known, format.extension)
	}
	if hasHeader {
		return fmt.Errorf("a BrainVision recording is opened by its header: use %s", header)
	}
	return fmt.Errorf("not a kind of recording that Fovea reads (%s)", strings.Join(known, ", "))
}

// Blocks reads the signal from the disk, with voltages in microvolts, and stops after an error. Each
// block is the caller's to keep. The file is open only while a loop runs, and loops may overlap.
func (r *Recording) Blocks() iter.Seq2[acquisition.Block, error] {
	return func(yield func(acquisition.Block, error) bool) {
		samples := 0
		for block, err := range r.blocks {
			if err != nil {
				yield(acquisition.Block{}, fmt.Errorf("%s: %w", r.path, err))
				return
			}
			samples += len(block.Times)
			if !yield(block, nil) {
				return
			}
		}
		if samples != r.Samples {
			yield(acquisition.Block{}, fmt.Errorf("%s has changed since it was opened", r.path))
		}
	}
}

func (r *Recording) warnf(format string, args ...any) {
	r.Warnings = append(r.Warnings, fmt.Sprintf(format, args...))
}
