package datadir

import (
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"fovea/internal/atomicfile"
	"fovea/internal/output"
	"fovea/internal/setup"
	"fovea/internal/textfile"
	"fovea/internal/video"
	"fovea/paradigm"
)

// SaveSetup keeps a set-up for next time, without its confirmation or any password: as the last one,
// and as its participant's own.
func (d Dir) SaveSetup(s setup.Setup) error {
	s.AcceptFlicker, s.Video = false, video.WithoutPassword(s.Video)
	s.Outputs = output.WithoutPasswords(s.Outputs)
	data, err := json.MarshalIndent(s, "", "\t")
	if err == nil {
		err = os.MkdirAll(string(d), 0o700)
	}
	if err == nil {
		err = atomicfile.Write(d.join(setupName), data)
	}
	if err == nil && !s.IsReplay() { // or their day would start with it
		err = d.writeOwn(strings.TrimSpace(s.Participant), setupName, data)
	}
	if err != nil {
		return fmt.Errorf("the data folder cannot be written to, so runs cannot be recorded: %w", err)
	}
	return nil
}

// LastSetup returns the set-up that was last connected from the page, or the default one. With an
// error it is still fit to start from.
func (d Dir) LastSetup() (setup.Setup, error) { return readSetup(d.join(setupName)) }

// OwnSetups returns the set-up that each participant was last connected with, and why any cannot be
// used.
func (d Dir) OwnSetups() (all []setup.Setup, problems []error) {
	entries, _ := os.ReadDir(string(d)) // before the first run there is no data folder
	for _, entry := range entries {
		path := d.join(entry.Name(), setupName)
		own, err := readSetup(path)
		own.Participant = strings.TrimSpace(own.Participant)
		if err != nil && Exists(path) {
			problems = append(problems, err)
		} else if own.Participant != "" && d.folder(own.Participant) == d.join(entry.Name()) {
			all = append(all, own)
		}
	}
	return all, problems
}

func readSetup(path string) (setup.Setup, error) {
	fresh := setup.Setup{DistanceCm: setup.DefaultDistanceCm}
	last := fresh
	data, err := textfile.ReadFile(path, 2*paradigm.MaxLayoutBytes)
	if errors.Is(err, fs.ErrNotExist) {
		return fresh, nil
	}
	var text string
	if err == nil {
		text, err = textfile.Decode(data, nil)
	}
	if err == nil {
		err = json.Unmarshal([]byte(text), &last)
	}
	if err == nil {
		_, err = last.ShownLayout()
	}
	if err != nil {
		return fresh, fmt.Errorf("the last set-up, in %s, cannot be used (%w): set up afresh, and "+
			"connecting will replace it", path, err)
	}
	last.AcceptFlicker = false
	return last, nil
}

// Layouts returns those that were saved, newest first.
func (d Dir) Layouts() []File { return files(d.join(layoutsFolder), layoutSuffix) }

// ErrNameTaken is the error of saving a layout under the name of another.
var ErrNameTaken = errors.New("a layout of that name exists")

// SaveLayout checks a layout's XML and keeps it in the data folder.
func (d Dir) SaveLayout(name, xml string, replace bool) error {
	name = strings.TrimSpace(name)
	if !regexp.MustCompile(`^[\pL\pN][\pL\pM\pN _-]{0,47}$`).MatchString(name) {
		return errors.New("a layout's name has up to 48 letters, digits, spaces, hyphens and underscores")
	}
	if slices.Contains(paradigm.BuiltInNames(), strings.ToLower(name)) {
		return fmt.Errorf("%q is built in: choose another name", name)
	}
	layout, err := paradigm.ParseLayout([]byte(xml))
	if err != nil {
		return err
	}
	path := d.join(layoutsFolder, name+layoutSuffix)
	if !replace && Exists(path) {
		return ErrNameTaken
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return fmt.Errorf("saving the layout: %w", err)
	}
	return atomicfile.Write(path, layout.XML())
}
