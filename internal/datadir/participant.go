package datadir

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"fovea/internal/atomicfile"
	"fovea/internal/textfile"
)

// maxSmallBytes is far beyond a participant's settings or unfinished text.
const maxSmallBytes = 1 << 20

// Settings are what a participant has chosen for themselves. 0 stands for no choice.
type Settings struct {
	FalseCommands float64 `json:"falseCommands,omitempty"` // an hour
	Contrast      float64 `json:"contrast,omitempty"`
	Volume        float64 `json:"volume,omitempty"`
}

// Settings returns a participant's. As with models, that needs a code.
func (d Dir) Settings(participant string) (s Settings, _ error) {
	text, err := d.readOwn(participant, settingsName)
	if err == nil && text != "" {
		err = json.Unmarshal([]byte(text), &s)
	}
	if min(s.FalseCommands, s.Contrast, s.Volume) < 0 || max(s.Contrast, s.Volume) > 1 {
		err = errors.New("a value is out of its range")
	}
	if err != nil {
		return Settings{}, fmt.Errorf("the participant's %s cannot be read (%w), so the usual settings "+
			"hold until they choose others", settingsName, err)
	}
	return s, nil
}

// SaveSettings keeps them for the participant's next run.
func (d Dir) SaveSettings(participant string, s Settings) error {
	data, err := json.MarshalIndent(s, "", "\t")
	if err != nil {
		return err
	}
	return d.writeOwn(participant, settingsName, append(data, '\n'))
}

// Draft returns the text that was last on a participant's screen. That too needs a code.
func (d Dir) Draft(participant string) (string, error) { return d.readOwn(participant, draftName) }

// SaveDraft keeps it for the participant's next run.
func (d Dir) SaveDraft(participant, text string) error {
	return d.writeOwn(participant, draftName, []byte(text))
}

func (d Dir) readOwn(participant, name string) (string, error) {
	if participant == "" {
		return "", nil
	}
	data, err := textfile.ReadFile(filepath.Join(d.folder(participant), name), maxSmallBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return "", nil
	} else if err != nil {
		return "", err
	}
	return textfile.Decode(data, nil)
}

func (d Dir) writeOwn(participant, name string, data []byte) error {
	if participant == "" {
		return nil
	}
	if err := os.MkdirAll(d.folder(participant), 0o700); err != nil {
		return err
	}
	return atomicfile.Write(filepath.Join(d.folder(participant), name), data)
}
