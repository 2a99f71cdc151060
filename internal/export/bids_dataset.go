package export

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"fovea/internal/atomicfile"
)

const (
	bidsVersion     = "1.10.0"
	descriptionFile = "dataset_description.json"
)

const readme = `Recordings exported by Fovea, a brain-computer interface in which a person looks at
flickering targets. It is research software, not a medical device.

The signal is as it was recorded, with no filter added. Times follow the amplifier's clock. Samples that
were lost repeat the one before, and are marked BAD_ACQ_SKIP among the events.

For each run with flicker, sourcedata holds the targets (_layout.xml) and their levels in every frame
that was shown (_frames.tsv). With the .fovea.json file there, "fovea decode" reads the run as it read
the original.

Fovea does not know the mains frequency, the reference, or where the electrodes were. They are n/a.

Each run's JSON file says under "Simulated" whether its signal was made by a program.
`

// checkRoot refuses a folder in which a data set would mingle with other files.
func checkRoot(root string) error {
	if !exists(root) || exists(filepath.Join(root, descriptionFile)) {
		return nil
	}
	entries, err := os.ReadDir(root)
	isVisible := func(entry os.DirEntry) bool { return !strings.HasPrefix(entry.Name(), ".") }
	if err != nil || slices.ContainsFunc(entries, isVisible) {
		return fmt.Errorf("%s is neither a BIDS data set nor an empty folder: choose another --out", root)
	}
	return nil
}

// describeDataSet starts a new data set, and leaves one that exists as it is.
func (j *job) describeDataSet() error {
	path := filepath.Join(j.Out, descriptionFile)
	if exists(path) {
		return nil
	}
	text := readme
	if j.recording.Info.Simulated {
		text += fmt.Sprintf("The signal of sub-%s is simulated: no person is behind it.\n", j.Subject)
	}
	if err := j.files.writeText(filepath.Join(j.Out, "README"), text); err != nil {
		return err
	}
	return j.files.writeJSON(path, map[string]any{
		"Name": "Fovea recordings", "BIDSVersion": bidsVersion, "DatasetType": "raw",
		"GeneratedBy": []map[string]string{{"Name": "Fovea", "Version": j.Version}},
	})
}

// addParticipant starts the table in a new data set. An existing table only ever gains a row.
func (j *job) addParticipant() error {
	const idColumn, simulatedColumn = "participant_id", "simulated"
	path := filepath.Join(j.Out, "participants.tsv")
	id, simulated := "sub-"+j.Subject, strconv.FormatBool(j.recording.Info.Simulated)
	if !exists(filepath.Join(j.Out, descriptionFile)) {
		if err := j.files.writeText(path, row(idColumn, simulatedColumn)+row(id, simulated)); err != nil {
			return err
		}
		return j.files.writeJSON(filepath.Join(j.Out, "participants.json"), map[string]any{
			simulatedColumn: map[string]string{"Description": "true when no person is behind the signal."},
		})
	}
	data, err := os.ReadFile(path)
	if errors.Is(err, os.ErrNotExist) { // BIDS does not require it
		return nil
	} else if err != nil {
		return err
	}
	text := strings.TrimPrefix(string(data), "\ufeff")
	lines := strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n")
	columns := strings.Split(lines[0], "\t")
	if columns[0] != idColumn {
		return fmt.Errorf("%s does not start with the column %s: mend it first", path, idColumn)
	}
	flag := slices.Index(columns, simulatedColumn)
	for _, line := range lines[1:] {
		cells := strings.Split(line, "\t")
		if cells[0] != id {
			continue
		}
		if flag > 0 && flag < len(cells) &&
			strings.EqualFold(cells[flag], strconv.FormatBool(!j.recording.Info.Simulated)) {
			return fmt.Errorf("%s would have both real and simulated runs: choose another --subject", id)
		}
		return nil
	}
	cells := slices.Repeat([]string{unknown}, len(columns))
	cells[0] = id
	if flag > 0 {
		cells[flag] = simulated
	}
	added := row(cells...)
	if !strings.HasSuffix(text, "\n") {
		added = "\n" + added
	}
	if strings.Contains(text, "\r\n") {
		added = strings.ReplaceAll(added, "\n", "\r\n")
	}
	j.files.last = func() error { return atomicfile.Error(path, appendText(path, added)) }
	return nil
}

// appendText adds all of a text to a file, or none.
func appendText(path, text string) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	defer file.Close()
	before, err := file.Stat()
	if err != nil {
		return err
	}
	_, err = file.WriteString(text)
	if err = errors.Join(err, file.Sync()); err != nil {
		return errors.Join(err, os.Truncate(path, before.Size()))
	}
	return nil
}
