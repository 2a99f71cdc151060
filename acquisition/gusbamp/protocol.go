package gusbamp

import (
	"encoding/binary"
	"math"
	"regexp"

	"fovea/internal/usb"
)

// The second vendor number has been seen on one unit.
var kinds = []usb.ID{{Vendor: 0x153C, Product: 0x0001}, {Vendor: 0x15C3, Product: 0x0001}}

const (
	inputs = 16

	dataEndpoint     = 0x86
	setUpSetting     = 0
	streamingSetting = 1
)

// Vendor requests, from captures of the vendor's driver. Those of the impedance and driven-right-leg
// modes, which drive current into the electrodes, are left out on purpose.
const (
	requestScansPerTransfer = 0xB5
	requestRate             = 0xB6
	requestStop             = 0xB8
	requestChannels         = 0xB9
	requestCommonGround     = 0xBE
	requestCommonReference  = 0xBF
	requestRouteElectrodes  = 0xC0
	requestRouteGenerator   = 0xC1
	requestMode             = 0xC2
	requestBandPass         = 0xC6
	requestNotch            = 0xC7
	requestBipolar          = 0xC8 // inferred
	requestSwitchCA         = 0xCA // one of the two switches probably turns on the trigger word
	requestGenerator        = 0xCB
	requestSlave            = 0xCD
	requestStatus           = 0xCF
	requestDescription      = 0xD2
	requestSwitchD3         = 0xD3
	requestStart            = 0xF7
)

const (
	descriptionBytes = 256
	allGroups        = 0x0F
	// capturedValue is the rate, and the scans per transfer, that the vendor's driver connects with.
	capturedValue = 128
)

// The generator's sine, as the vendor's driver sets it on connecting. It reaches the inputs only in
// calibration mode.
const (
	sineShape  = 3
	sineCode   = 81
	sineHz     = 2
	sineCentre = 2047

	rangeMicrovolts = 250_000
	sineMicrovolts  = sineCode * rangeMicrovolts / 2048.0
)

// scansPerTransfer holds, for each rate in Hz, the block size of the vendor's LSL connector.
var scansPerTransfer = map[int]int{
	32: 1, 64: 2, 128: 4, 256: 8, 512: 16, 600: 32, 1200: 64, 2400: 128, 4800: 256,
	9600: 512, 19200: 512, 38400: 512,
}

// command is one vendor request. It reads if it has replyBytes, and else writes.
type command struct {
	request    uint8
	value      uint16
	payload    []byte
	replyBytes int
}

var (
	stop            = command{request: requestStop}
	normalMode      = []command{{request: requestRouteElectrodes}, {request: requestMode, value: 1}}
	calibrationMode = []command{{request: requestRouteGenerator}, {request: requestMode, value: 2}}
)

func start(rateHz int) []command {
	return []command{
		{request: requestScansPerTransfer, value: uint16(scansPerTransfer[rateHz])},
		{request: requestStart},
	}
}

// setUp returns what puts a stopped unit in normal mode, unfiltered, whatever state it was left in.
// It keeps to the captured sequence even where a request seems idle, since nobody knows which are.
func setUp(options Options, slave bool) []command {
	channels := make([]byte, inputs)
	for i := range channels {
		channels[i] = byte(i + 1)
	}
	generator := []byte{sineShape}
	for _, field := range []uint16{sineCode, sineHz, sineCentre} {
		generator = binary.LittleEndian.AppendUint16(generator, field)
	}
	noFilter := make([]byte, 18*8) // nine coefficients above the line and nine below, of which b0 is 1
	binary.LittleEndian.PutUint64(noFilter, math.Float64bits(1))

	commands := append([]command(nil), normalMode...)
	commands = append(commands,
		command{request: requestRate, value: capturedValue},
		command{request: requestScansPerTransfer, value: capturedValue},
		command{request: requestChannels, payload: channels},
		command{request: requestSlave, value: valueIf(slave, 1)},
		command{request: requestSwitchD3, value: 1},
		command{request: requestSwitchCA, value: 1},
		command{request: requestBipolar, payload: make([]byte, inputs)},
		command{request: requestStatus, replyBytes: 1},
		command{request: requestCommonReference, value: valueIf(!options.SeparateReference, allGroups)},
		command{request: requestStatus, replyBytes: 1},
		command{request: requestCommonGround, value: valueIf(!options.SeparateGround, allGroups)},
		command{request: requestGenerator, payload: generator},
	)
	for _, channel := range channels {
		commands = append(commands,
			command{request: requestBandPass, value: uint16(channel), payload: noFilter},
			command{request: requestNotch, value: uint16(channel), payload: noFilter})
	}
	return append(commands, command{request: requestRate, value: uint16(options.rateHz())})
}

func valueIf(condition bool, value uint16) uint16 {
	if condition {
		return value
	}
	return 0
}

var serialPattern = regexp.MustCompile(`SN: *([A-Za-z0-9.-]+)`)

// parseSerial returns the serial number in a unit's description, or "" if there is none.
func parseSerial(description []byte) string {
	if match := serialPattern.FindSubmatch(description); match != nil {
		return string(match[1])
	}
	return ""
}
