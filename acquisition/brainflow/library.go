package brainflow

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strings"
	"sync"

	"github.com/ebitengine/purego"
)

// The numbers are those of brainflow_constants.h.
const (
	defaultPreset = 0
	logErrors     = 4
	logNothing    = 6

	// oldestMajor brought the presets, which changed most functions' arguments.
	oldestMajor = 5
)

// status is what each of the library's functions returns, and 0 for success.
type status int32

// library is the functions of board_controller.h. A session is named by its board and its parameters.
type library struct {
	version string

	getVersion  func(text *byte, length *int32, room int32) status
	setLogLevel func(level int32)
	setLogFile  func(path string)
	describe    func(board, preset int32, text *byte, length *int32, room int32) status
	prepare     func(board int32, parameters string) status
	start       func(bufferSamples int32, streamers string, board int32, parameters string) status
	count       func(preset int32, samples *int32, board int32, parameters string) status
	fetch       func(samples, preset int32, rows *float64, board int32, parameters string) status
	release     func(board int32, parameters string) status

	logging sync.Mutex
	log     *os.File // nil until it is needed
}

func bind(lookUp func(symbol string) (uintptr, error)) (*library, error) {
	l := &library{}
	for symbol, function := range map[string]any{
		"get_version_board_controller": &l.getVersion, "get_board_descr": &l.describe,
		"set_log_level_board_controller": &l.setLogLevel, "set_log_file_board_controller": &l.setLogFile,
		"prepare_session": &l.prepare, "start_stream": &l.start, "release_session": &l.release,
		"get_board_data_count": &l.count, "get_board_data": &l.fetch,
	} {
		address, err := lookUp(symbol)
		if err != nil {
			return nil, fmt.Errorf("it is not the board controller of BrainFlow %d or later", oldestMajor)
		}
		purego.RegisterFunc(function, address)
	}
	l.version, _ = textOf(l.getVersion)
	var major int
	// A build from source calls itself 0.0.1.
	if _, err := fmt.Sscanf(l.version, "%d.", &major); err != nil || major > 0 && major < oldestMajor {
		return nil, fmt.Errorf("its version is %.20q, and Fovea needs %d or later", l.version, oldestMajor)
	}
	l.setLogLevel(logNothing) // or it would write over the terminal
	return l, nil
}

func textOf(get func(text *byte, length *int32, room int32) status) (string, status) {
	const room = 1 << 16 // some versions fill it without looking at its size
	text, length := make([]byte, room), int32(0)
	outcome := get(&text[0], &length, room)
	return string(text[:min(max(length, 0), room)]), outcome
}

var loggedError = regexp.MustCompile(`\[error\] (.+)`)

// explained makes a call that may take seconds. Only the library's log has the cause of a failure.
func (l *library) explained(call func() status) error {
	l.logging.Lock()
	defer l.logging.Unlock()
	if l.log == nil {
		l.openLog()
	}
	l.setLogLevel(logErrors)
	outcome := call()
	l.setLogLevel(logNothing)
	var logged []byte
	if l.log != nil {
		logged, _ = io.ReadAll(l.log) // the status is told all the same
	}
	if outcome == 0 {
		return nil
	}
	if cause := loggedError.FindSubmatch(logged); cause != nil {
		return fmt.Errorf("%w, %.200q", outcome, strings.TrimSpace(string(cause[1])))
	}
	return outcome
}

// openLog is done once, since the library changes its log with no regard for its own threads. If it
// fails, errors go to the terminal.
func (l *library) openLog() {
	file, err := os.CreateTemp("", "fovea-brainflow-*.log")
	if err != nil {
		return
	}
	l.setLogFile(file.Name())
	l.log = file
	_ = os.Remove(file.Name()) // Windows refuses while it is open
}

func (s status) Error() string {
	meaning, isKnown := map[status]string{
		1: "the port is in use", 2: "the port cannot be opened", 3: "the port cannot be set up",
		4: "the board takes no command", 5: "the board's answer is wrong",
		6: "the board's greeting is wrong", 7: "the board is not ready",
		13: "a parameter is missing or wrong",
		14: "the board is not supported on this system", 16: "the board is open already",
		18: "the board sends no data",
	}[s]
	if !isKnown {
		meaning = "it failed"
	}
	return fmt.Sprintf("%s (BrainFlow's error %d)", meaning, int32(s))
}
