package amplifier

import (
	"errors"
	"fmt"
	"strings"

	"fovea/acquisition/brainflow"
)

// brainFlowParameters are those that may follow a board's name. All but the last are BrainFlow's own.
const brainFlowParameters = "serial_port, mac_address, serial_number, ip_address, ip_port, " +
	"ip_protocol, timeout, other_info, file, master_board and unit"

func parseBrainFlow(text string) (o brainflow.Options, err error) {
	parts := strings.Split(text, ",")
	o.Board = strings.TrimSpace(parts[0])
	if o.Board == "" {
		_, missing := brainflow.Boards()
		return o, errors.Join(errors.New("brainflow needs a board, as in brainflow:synthetic; "+
			"fovea list --brainflow shows the boards"), missing)
	}
	texts := map[string]*string{
		"serial_port": &o.SerialPort, "mac_address": &o.MACAddress, "serial_number": &o.SerialNumber,
		"ip_address": &o.IPAddress, "ip_protocol": &o.IPProtocol, "other_info": &o.OtherInfo,
		"file": &o.File, "master_board": &o.MasterBoard, "unit": &o.Unit,
	}
	numbers := map[string]*int{"ip_port": &o.IPPort, "timeout": &o.TimeoutSeconds}
	options := withCommas(parts[1:])
	if err := checkOnce(options); err != nil {
		return o, err
	}
	for _, option := range options {
		switch name, value, _ := strings.Cut(strings.TrimSpace(option), "="); {
		case texts[name] != nil && value != "":
			*texts[name] = value
		case numbers[name] != nil:
			*numbers[name], err = positive(option, value)
		default:
			err = fmt.Errorf("brainflow cannot take %.40q: it takes NAME=VALUE, with the names %s",
				option, brainFlowParameters)
		}
		if err != nil {
			return o, err
		}
	}
	return o, nil
}

// withCommas joins a file's name, or other free text, that has commas of its own.
func withCommas(parts []string) (options []string) {
	isFree := false
	for _, part := range parts {
		name, _, hasValue := strings.Cut(strings.TrimSpace(part), "=")
		if isFree && !hasValue {
			options[len(options)-1] += "," + part
			continue
		}
		options, isFree = append(options, part), name == "file" || name == "other_info"
	}
	return options
}

// BrainFlow is what the lab's copy of that library offers, or else why there is none.
type BrainFlow struct {
	Boards     []brainflow.Board `json:"boards"`
	Parameters string            `json:"parameters"`
	Problem    string            `json:"problem"`
}

// FindBrainFlow touches no device.
func FindBrainFlow() BrainFlow {
	boards, err := brainflow.Boards()
	if err != nil {
		return BrainFlow{Problem: err.Error()}
	}
	return BrainFlow{Boards: boards, Parameters: brainFlowParameters}
}

// ListBoards returns each board that BrainFlow offers, whether or not the lab has one.
func ListBoards() (found []Found, _ error) {
	boards, err := brainflow.Boards()
	for _, b := range boards {
		about := fmt.Sprintf("%s, %d-channel EEG at %g Hz", b.Title, b.Channels, b.RateHz)
		if b.Channels == 0 {
			about = b.Title + ", with the channels of its master_board"
		}
		found = append(found, Found{"brainflow", "brainflow:" + b.Name, about})
	}
	return found, err
}
