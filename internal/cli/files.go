package cli

import (
	"errors"
	"fmt"
	"io/fs"
	"slices"
	"strings"
	"time"

	"fovea/internal/offline"
	"fovea/internal/record"
	"fovea/internal/textfile"
	"fovea/paradigm"
)

// loadLayout reads a file, or takes the built-in layout of that name. With no name it returns nil.
func loadLayout(name string) (*paradigm.Layout, error) {
	if name == "" {
		return nil, nil
	}
	if slices.Contains(paradigm.BuiltInNames(), name) {
		return paradigm.BuiltIn(name)
	}
	data, err := textfile.ReadFile(name, paradigm.MaxLayoutBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("the layout %s is neither a file nor built in: the built-in ones are %s",
			name, strings.Join(paradigm.BuiltInNames(), ", "))
	}
	if err != nil {
		return nil, fmt.Errorf("reading the layout: %w", err)
	}
	layout, err := paradigm.ParseLayout(data)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return layout, nil
}

func (f *alignmentFlags) openRecording(path string, layout *paradigm.Layout, out *console,
) (*record.Recording, error) {
	r, err := offline.Open(path, layout)
	if err != nil {
		return nil, err
	}
	if r.Info, err = f.labels().Apply(r.Info); err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	for _, warning := range r.Warnings {
		out.say("%s: %s", path, warning)
	}
	return r, nil
}

// seconds is a flag's length of time. It is 0 only when the flag is left out.
type seconds time.Duration

func (s *seconds) UnmarshalText(text []byte) error {
	const most = 1e7
	value, err := textfile.Number(string(text))
	if err != nil || value < 0.001 || value > most {
		return fmt.Errorf("%.40q is not a number of seconds from 0.001 to %.0f", text, most)
	}
	*s = seconds(time.Duration(value*1e9 + 0.5))
	return nil
}
