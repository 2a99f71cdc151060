package export

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strings"
)

// codePath is that of the file which says whose code a subject's label was made from, since codes such
// as 1-11 and 11-1 give the same label.
func (j *job) codePath() string {
	return filepath.Join(j.Out, "sourcedata", "sub-"+j.Subject, "participant.txt")
}

// chooseSubject never files a recording under another participant's label unless it is told to.
func (j *job) chooseSubject() error {
	code, isGiven := j.recording.Participant, j.Subject != ""
	if Label(code) == "" {
		code = entity(j.Source, "sub")
	}
	j.Subject = cmp.Or(j.Subject, Label(code))
	if j.Subject == "" {
		j.Subject = "01"
		j.notef("The recording names no participant, so it is filed as sub-01. See --subject.")
	}
	code = cmp.Or(j.recording.Participant, code)
	id, isThere := "sub-"+j.Subject, false
	entries, _ := os.ReadDir(j.Out) // there may be none yet
	for _, entry := range entries {
		isThere = isThere || entry.Name() == id
		if entry.Name() != id && strings.EqualFold(entry.Name(), id) {
			return fmt.Errorf("%s and %s would be one folder on Windows: choose a label with --subject",
				entry.Name(), id)
		}
	}
	data, unknownOwner := os.ReadFile(j.codePath())
	owner := strings.TrimSuffix(string(data), "\n")
	switch {
	case !isThere && unknownOwner != nil && !isGiven:
		j.code = code
	case unknownOwner == nil && owner != code && !isGiven:
		return fmt.Errorf("%s is the participant %.40q, and this recording's code is %.40q: choose "+
			"another label with --subject, or %s if they are one person", id, owner, code, j.Subject)
	case unknownOwner == nil && owner != code && code != "":
		j.notef("%s is the participant %.40q, and gains a run of %.40q, as --subject asks.", id, owner,
			code)
	case unknownOwner != nil && !isGiven && code != j.Subject:
		j.notef("%s has runs already. If they are another person's, export again with --subject.", id)
	}
	return nil
}

func (j *job) writeCode() error {
	if j.code == "" {
		return nil
	}
	return j.files.writeText(j.codePath(), j.code+"\n")
}
