package datadir

import (
	"log/slog"
	"os"
)

// maxLogBytes is the size at which the log makes way for a new one. One earlier log is kept.
const maxLogBytes = 4 << 20

// Log returns the diagnostic log. It must be given no signal, note or written text. An entry that
// cannot be written is dropped, since a run must never fail for the log's sake.
func (d Dir) Log() *slog.Logger { return slog.New(slog.NewTextHandler(logFile(d.join(logName)), nil)) }

// logFile opens the file for each entry, so there is nothing to close and programs can share it.
type logFile string

func (f logFile) Write(entry []byte) (int, error) {
	path := string(f)
	if info, err := os.Stat(path); err == nil && info.Size() > maxLogBytes {
		_ = os.Rename(path, path+".1")
	}
	return len(entry), appendTo(path, entry)
}
