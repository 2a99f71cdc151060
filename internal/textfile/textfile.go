package textfile

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// ReadFile returns a file's bytes, and refuses a file of more than limit bytes.
func ReadFile(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	tooLarge := fmt.Errorf("%s is larger than the limit of %d MiB: is it the right file?",
		path, limit>>20)
	if info, err := file.Stat(); err == nil && info.Size() > limit {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return nil, err
	}
	if int64(len(data)) > limit { // a pipe has no size
		return nil, tooLarge
	}
	return data, nil
}

// Decode returns data as UTF-8 with "\n" line ends and no byte-order mark. It recognises UTF-8,
// UTF-16 and UTF-32. Anything else is read as legacy, or as Windows-1252 if legacy is nil.
func Decode(data []byte, legacy encoding.Encoding) (string, error) {
	if from := detect(data, legacy); from != nil {
		var err error
		if data, err = from.NewDecoder().Bytes(data); err != nil {
			return "", fmt.Errorf("the text cannot be decoded (%w): save it as UTF-8", err)
		}
	}
	text := strings.TrimRight(strings.TrimLeft(string(data), "\ufeff"), "\x00\x1a")
	if strings.ContainsRune(text, 0) {
		return "", errors.New("this is binary data, not text: is it the right file?")
	}
	return strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text), nil
}

// NewReader is for text that is too long for [Decode]. It turns UTF-16 and UTF-32 into UTF-8, and
// leaves all else as it is.
func NewReader(from io.Reader) io.Reader {
	buffered := bufio.NewReaderSize(from, 64<<10)
	start, _ := buffered.Peek(4) // a shorter text is not wide, and an error returns with the next read
	if wide := detectWide(start); wide != nil {
		return wide.NewDecoder().Reader(buffered)
	}
	return buffered
}

func detectWide(data []byte) encoding.Encoding {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	wide := len(data) >= 4
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case starts("\xff\xfe"), wide && data[0] != 0 && data[1] == 0 && data[3] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case starts("\xfe\xff"), wide && data[0] == 0 && data[1] != 0 && data[2] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// detect returns nil for UTF-8.
func detect(data []byte, legacy encoding.Encoding) encoding.Encoding {
	switch wide := detectWide(data); {
	case wide != nil:
		return wide
	case utf8.Valid(data):
		return nil
	case legacy != nil:
		return legacy
	}
	return charmap.Windows1252
}

// Number reads a finite number written with a decimal point or a decimal comma.
func Number(text string) (float64, error) {
	plain := strings.Replace(strings.TrimSpace(text), ",", ".", 1)
	value, err := strconv.ParseFloat(strings.Replace(plain, "\u2212", "-", 1), 64)
	if err != nil || math.IsNaN(value) || math.IsInf(value, 0) {
		return 0, fmt.Errorf("%.40q is not a number", text)
	}
	return value, nil
}
