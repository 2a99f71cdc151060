package record

import (
	"strings"

	"fovea/internal/record/foreign"
	"fovea/internal/textfile"
)

// decodeTexts turns a file's names and markers into UTF-8.
func (r *Recording) decodeTexts(file *foreign.File) error {
	codePage, err := textfile.CodePage(r.options.CodePage)
	if err != nil {
		return err
	}
	hasWarned := codePage != nil
	decode := func(text *string) {
		var isLegacy bool
		*text, isLegacy = textfile.DecodeField(*text, codePage)
		if isLegacy && !hasWarned {
			hasWarned = true
			file.Warnf("some names or markers are not UTF-8, and are read as Windows-1252: if %.40q looks "+
				"wrong, give --code-page, such as gbk, shift_jis or windows-1251", strings.TrimSpace(*text))
		}
	}
	for i := range file.Markers {
		decode(&file.Markers[i].Text)
		decode(&file.Markers[i].Kind)
	}
	for c := range file.Channels {
		decode(&file.Channels[c].Name)
	}
	for c := range file.Asides {
		decode(&file.Asides[c].Name)
	}
	return nil
}
