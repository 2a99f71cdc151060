package brainflow

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"fovea/acquisition"
)

// The ids that stand for no device. The library cannot list the others, so each up to lastID is tried.
const (
	noBoard     = -100
	playbackID  = -3
	streamingID = -2
	syntheticID = -1
	lastID      = 255
)

// constants has the ids whose name in BrainFlow's BoardIds differs from that in their description.
var constants = map[string]int32{
	"playbackfile": playbackID, "notion1": 13, "notion2": 14, "crown": 23, "explore4chan": 44,
	"explore8chan": 45, "ganglionnative": 46, "exploreplus8chan": 54, "exploreplus32chan": 55,
	"neuropawnknight": 57, "synchronitrio3channels": 58, "synchroniocto8channels": 59,
	"ob50008channels": 60, "synchronipento8channels": 61, "synchroniuno1channels": 62,
	"ob300024channels": 63, "neuropawnknightimu": 66, "musesathena": 67,
}

// Board is one that the library offers.
type Board struct {
	Name  string `json:"name"` // for [Options.Board]
	Title string `json:"title"`
	// Channels counts those of EEG. Like RateHz it is 0 for a board that passes on another's signal.
	Channels int     `json:"channels"`
	RateHz   float64 `json:"rateHz"`
}

// description is what get_board_descr says. The numbers are rows of the library's table of samples.
type description struct {
	id      int32
	name    string
	Title   string  `json:"name"`
	RateHz  float64 `json:"sampling_rate"`
	Rows    int     `json:"num_rows"`
	Counter int     `json:"package_num_channel"`
	Stamp   int     `json:"timestamp_channel"`
	EEG     []int   `json:"eeg_channels"`
	Names   string  `json:"eeg_names"`
	Analog  []int   `json:"analog_channels"`
	Other   []int   `json:"other_channels"`
}

// Boards lists those that have EEG, and touches no device. Its error says how to install the library.
func Boards() (boards []Board, _ error) {
	l, err := find()
	if err != nil {
		return nil, err
	}
	for _, d := range l.descriptions() {
		if len(d.EEG) > 0 || d.isRelay() {
			boards = append(boards, Board{d.name, d.Title, len(d.EEG), d.RateHz})
		}
	}
	slices.SortFunc(boards, func(a, b Board) int { return strings.Compare(a.Name, b.Name) })
	return boards, nil
}

func (l *library) descriptions() (all []description) {
	for id := int32(playbackID); id <= lastID; id++ {
		text, outcome := textOf(func(text *byte, length *int32, room int32) status {
			return l.describe(id, defaultPreset, text, length, room)
		})
		d := description{id: id}
		if outcome != 0 || json.Unmarshal([]byte(text), &d) != nil || d.Title == "" {
			continue
		}
		d.name = plain(d.Title)
		if slices.ContainsFunc(all, func(earlier description) bool { return earlier.name == d.name }) {
			d.name = secondName(id)
		}
		all = append(all, d)
	}
	return all
}

func secondName(id int32) string {
	for name, known := range constants {
		if known == id {
			return name
		}
	}
	return fmt.Sprint(id)
}

// plain makes one name of CytonDaisy, cyton-daisy and CYTON_DAISY_BOARD.
func plain(name string) string {
	return strings.ReplaceAll(strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name), "board", "")
}

func choose(all []description, name string) (description, error) {
	id, hasID := constants[plain(name)]
	if number, err := strconv.ParseInt(name, 10, 32); err == nil {
		id, hasID = int32(number), true
	}
	for _, d := range all {
		if hasID && d.id == id || !hasID && d.name == plain(name) {
			return d, nil
		}
	}
	return description{}, fmt.Errorf("this BrainFlow has no board %.40q: `fovea list --brainflow` shows "+
		"those that it has", name)
}

// isRelay reports whether it passes on the signal of a master board, whose description then holds.
func (d description) isRelay() bool { return d.id == playbackID || d.id == streamingID }

func (d description) check() error {
	isOutside := func(row int) bool { return row < 0 || row >= d.Rows }
	switch {
	case len(d.EEG) == 0:
		return fmt.Errorf("the board %s has no EEG channel: choose another", d.name)
	case d.RateHz <= 0 || slices.ContainsFunc(
		slices.Concat(d.EEG, d.Analog, d.Other, []int{d.Counter, d.Stamp}), isOutside):
		return fmt.Errorf("the description of the board %s is faulty: update BrainFlow", d.name)
	}
	return nil
}

// channels returns those that are recorded, and the row of each. The EEG comes first.
func (d description) channels() (channels []acquisition.Channel, rows []int) {
	names := strings.Split(d.Names, ",")
	for c := range d.EEG {
		name := fmt.Sprint("Ch", c+1)
		if len(names) == len(d.EEG) && names[c] != "" {
			name = names[c]
		}
		channels = append(channels, acquisition.Channel{Name: name, Unit: acquisition.Microvolts})
	}
	for c := range d.Analog {
		channels = append(channels,
			acquisition.Channel{Name: fmt.Sprint("Analog", c+1), Unit: acquisition.Counts})
	}
	for c := range d.Other {
		channels = append(channels,
			acquisition.Channel{Name: fmt.Sprint("Other", c+1), Unit: acquisition.Counts})
	}
	return channels, slices.Concat(d.EEG, d.Analog, d.Other)
}
