package cli

import (
	"encoding/json"
	"fmt"
	"io"
	"os"
	"strings"
	"sync"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"golang.org/x/term"
)

// console keeps results apart from messages and progress. Any goroutine may use it.
type console struct {
	results  io.Writer
	messages *os.File

	mutex    sync.Mutex
	work     string
	lastTold time.Time
	bar      *progressbar.ProgressBar
}

func (c *console) say(format string, values ...any) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.endProgress()
	// With standard error gone there is nobody left to tell.
	_, _ = fmt.Fprintln(c.messages, printable(fmt.Sprintf(format, values...)))
}

func (c *console) notice(text string) { c.say("%s", text) }

func (c *console) print(format string, values ...any) error {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if file, isFile := c.results.(*os.File); isFile && c.bar != nil && term.IsTerminal(int(file.Fd())) {
		c.endProgress()
	}
	if _, err := fmt.Fprintln(c.results, printable(fmt.Sprintf(format, values...))); err != nil {
		return fmt.Errorf("writing the results: %w", err)
	}
	return nil
}

func (c *console) printJSON(value any) error {
	data, err := json.MarshalIndent(value, "", "  ")
	if err != nil {
		return fmt.Errorf("encoding the results: %w", err)
	}
	return c.print("%s", data)
}

// progress tells how far some work is: by a bar on a terminal, else by a line now and then. Work
// that ends within a moment shows nothing.
func (c *console) progress(work string, share float64) {
	const barAfter, lineEvery, steps = 300 * time.Millisecond, 10 * time.Second, 1000
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if work != c.work || share >= 1 {
		c.endProgress()
		c.work, c.lastTold = work, time.Now()
	}
	switch waited := time.Since(c.lastTold); {
	case c.bar != nil:
		_ = c.bar.Set(int(share * steps))
	case waited > barAfter && term.IsTerminal(int(c.messages.Fd())):
		c.bar = progressbar.NewOptions(steps, progressbar.OptionSetWriter(c.messages),
			progressbar.OptionSetDescription(work), progressbar.OptionSetPredictTime(false),
			progressbar.OptionThrottle(100*time.Millisecond))
	case waited > lineEvery:
		_, _ = fmt.Fprintf(c.messages, "%s: %.0f %%\n", work, 100*share)
		c.lastTold = time.Now()
	}
}

func (c *console) endProgress() {
	if c.bar != nil {
		_ = c.bar.Clear()
		c.bar, c.lastTold = nil, time.Now()
	}
}

// printable keeps text that came from a file from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}
