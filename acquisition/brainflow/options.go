package brainflow

import (
	"cmp"
	"encoding/json"
	"fmt"
)

// Options chooses a board. All but Board and Unit are BrainFlow's input parameters, and its page
// "Supported Boards" says which each board needs.
type Options struct {
	// Board is a name from [Boards], BrainFlow's constant such as CYTON_DAISY_BOARD, or its number.
	Board string
	// MasterBoard names, in the same way, the board whose signal playback or streaming passes on.
	MasterBoard string
	// Unit is that in which the library gives this board's EEG: "uV", which is the default, "mV" or "V".
	Unit string

	SerialPort, MACAddress, SerialNumber string
	IPAddress                            string
	IPPort                               int
	IPProtocol                           string // "udp", "tcp" or empty
	TimeoutSeconds                       int
	File, OtherInfo                      string
}

func (o Options) microvoltsPerUnit() (float64, error) {
	scale, isKnown := map[string]float64{"uV": 1, "µV": 1, "mV": 1e3, "V": 1e6}[cmp.Or(o.Unit, "uV")]
	if !isKnown {
		return 0, fmt.Errorf("there is no unit %.20q: choose uV, mV or V", o.Unit)
	}
	return scale, nil
}

// parameters returns BrainFlowInputParams as JSON. The library wants every key.
func (o Options) parameters(master int32) (string, error) {
	protocol, isKnown := map[string]int{"": 0, "udp": 1, "tcp": 2}[o.IPProtocol]
	if !isKnown {
		return "", fmt.Errorf("there is no ip_protocol %.20q: choose udp or tcp", o.IPProtocol)
	}
	if o.IPPort < 0 || o.IPPort > 65535 {
		return "", fmt.Errorf("there is no ip_port %d: give one up to 65535", o.IPPort)
	}
	text, err := json.Marshal(map[string]any{
		"serial_port": o.SerialPort, "mac_address": o.MACAddress, "serial_number": o.SerialNumber,
		"ip_address": o.IPAddress, "ip_address_aux": "", "ip_address_anc": "",
		"ip_port": o.IPPort, "ip_port_aux": 0, "ip_port_anc": 0, "ip_protocol": protocol,
		"file": o.File, "file_aux": "", "file_anc": "",
		"timeout": o.TimeoutSeconds, "other_info": o.OtherInfo, "master_board": master,
	})
	return string(text), err
}
