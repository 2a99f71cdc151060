package record

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"fovea/acquisition"
	"fovea/internal/montage"
	"fovea/internal/record/foreign"
	"fovea/internal/record/table"
	"fovea/internal/textfile"
)

func (r *Recording) channelTableName() string {
	return TableStem(filepath.Base(r.path)) + "_channels.tsv"
}

// findChannelTable also follows the inheritance of BIDS, in which one table may serve several runs: it
// lies in their folder or above it, and its name has only parts of theirs.
func (r *Recording) findChannelTable() (path string, found bool) {
	path, found = r.tableBeside("channels")
	parts := strings.Split(foreign.Stem(r.path), "_")
	if found || !strings.HasPrefix(parts[0], "sub-") {
		return path, found
	}
	folder, err := filepath.Abs(filepath.Dir(r.path))
	for isInside := err == nil; isInside && !found; folder = filepath.Dir(folder) {
		entries, _ := os.ReadDir(folder) // a folder that cannot be listed offers none
		most := 0
		for _, entry := range entries {
			theirs := strings.Split(entry.Name(), "_")
			isForeign := func(part string) bool {
				return part != "channels.tsv" && !slices.Contains(parts, part)
			}
			if theirs[len(theirs)-1] == "channels.tsv" && len(theirs) > most &&
				!slices.ContainsFunc(theirs, isForeign) {
				path, found, most = filepath.Join(folder, entry.Name()), true, len(theirs)
			}
		}
		name := filepath.Base(folder)
		isInside = name == "eeg" || name == "ieeg" || slices.Contains(parts, name)
	}
	return path, found
}

// readChannelTable returns each row as a channel, with its type as the table spells it.
func readChannelTable(path string) (listed []acquisition.Channel, _ error) {
	file, err := table.Read(path, "name")
	if err != nil {
		return nil, err
	}
	columns := map[string]int{}
	for _, name := range []string{"name", "type", "units", "status"} {
		if found, err := file.Columns(name); err == nil {
			columns[name] = found[0]
		}
	}
	for row, err := range file.Rows() {
		if err != nil {
			return nil, err
		}
		if len(listed) == 2*foreign.MaxChannels {
			return nil, row.Errorf("more channels than the limit of %d", len(listed))
		}
		cell := func(name string) string {
			if column, ok := columns[name]; ok {
				return textfile.FromCell(row.Text(column))
			}
			return ""
		}
		listed = append(listed, acquisition.Channel{
			Name: cell("name"), Type: cell("type"), Unit: cell("units"),
			Bad: strings.EqualFold(cell("status"), "bad"),
		})
	}
	return listed, nil
}

// applyChannelTable amends the channels by a BIDS table beside the recording. Only values that are
// still to be converted can take its units. Converters often write their own working unit there, so it
// replaces only one that cannot be read. It returns each channel's, to be judged by the signal's size.
func (r *Recording) applyChannelTable(
	channels []acquisition.Channel, takesUnits bool,
) (units []string) {
	units = make([]string, len(channels))
	path, found := r.findChannelTable()
	if !found {
		return units
	}
	listed, err := readChannelTable(path)
	if err != nil {
		r.warnf("the table of channels is left out, so those that it marks bad are used: %v", err)
		return units
	}
	names := make([]string, len(channels))
	for c, channel := range channels {
		names[c] = cmp.Or(strings.TrimSpace(channel.Name), fmt.Sprintf("Ch%d", c+1))
	}
	for i, c := range montage.Find(names, acquisition.Info{Channels: listed}.Names()) {
		row := listed[i]
		if c < 0 {
			if row.Bad {
				r.warnf("%s marks %.40q as bad, but the signal has no such channel", filepath.Base(path),
					row.Name)
			}
			continue
		}
		channel := &channels[c]
		channel.Bad = row.Bad || channel.Bad && r.clock == nil // an export's table may have been corrected
		// Fovea's exports type whatever is no voltage as MISC, and know better what it was.
		kind, stated := montage.ParseType(row.Type), montage.ParseType(channel.Type)
		isNews := !montage.IsBlank(row.Type) && (kind != montage.Unstated || !stated.IsBrain())
		if isNews && (takesUnits || channel.Unit == acquisition.Microvolts) {
			channel.Type = string(kind)
		}
		if _, isVoltage := montage.MicrovoltsPer(row.Unit); isVoltage && takesUnits {
			units[c] = row.Unit
			if isUnreadable(channel.Unit) {
				channel.Unit = row.Unit
			}
		}
	}
	return units
}

func isUnreadable(unit string) bool {
	_, isVoltage := montage.MicrovoltsPer(unit)
	return !isVoltage && !montage.IsBlank(unit) && unit != acquisition.Counts
}
