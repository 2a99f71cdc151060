package cli

import (
	"fmt"
	"time"

	"fovea/internal/record"
	"fovea/internal/textfile"
	"fovea/paradigm"
)

type opener func(path string, layout *paradigm.Layout) (*record.Recording, error)

// openWith labels a recording's channels, and prints its warnings.
func (f *alignmentFlags) openWith(open opener, path string, layout *paradigm.Layout, out *console,
) (*record.Recording, error) {
	r, err := open(path, layout)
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
