package lsl

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
)

const (
	maxLine    = 4096 // bytes
	maxHeaders = 64

	// senderBuffer is the seconds of signal that a sender is asked to keep while the inlet is behind.
	senderBuffer = 30

	update = "update the connector's liblsl"
)

// readLine reads a line from a reader whose buffer has the size maxLine. The last may have no ending.
func readLine(r *bufio.Reader) (string, error) {
	line, err := r.ReadSlice('\n')
	switch {
	case errors.Is(err, bufio.ErrBufferFull):
		return "", fmt.Errorf("it sent a line longer than the limit of %d bytes: %s", maxLine, update)
	case err != nil && (len(line) == 0 || !errors.Is(err, io.EOF)):
		return "", err
	}
	return strings.TrimSpace(string(line)), nil
}

// readHeaders reads up to an empty line. The names are put in lower case.
func readHeaders(r *bufio.Reader) (map[string]string, error) {
	headers := map[string]string{}
	for range maxHeaders + 1 {
		line, err := readLine(r)
		if err != nil || line == "" {
			return headers, err
		}
		name, value, _ := strings.Cut(line, ":")
		headers[strings.ToLower(strings.TrimSpace(name))] = strings.TrimSpace(value)
	}
	return nil, fmt.Errorf("it sent more headers than the limit of %d: %s", maxHeaders, update)
}

func feedRequest(d description) []byte {
	return fmt.Appendf(nil, "LSL:streamfeed/110 %s\r\n"+
		"Native-Byte-Order: 1234\r\nEndian-Performance: 0\r\nHas-IEEE754-Floats: 1\r\n"+
		"Supports-Subnormals: 1\r\nValue-Size: %d\r\nData-Protocol-Version: 110\r\n"+
		"Max-Buffer-Length: %d\r\nMax-Chunk-Length: 0\r\n\r\n",
		d.UID, formats[d.Format].size, int(senderBuffer*d.RateHz))
}

func feedReply(d description) []byte {
	reply := fmt.Appendf(nil, "LSL/110 200 OK\r\nUID: %s\r\nByte-Order: 1234\r\n"+
		"Suppress-Subnormals: 0\r\nData-Protocol-Version: 110\r\n\r\n", d.UID)
	return append(reply, testPattern(d.Format, d.Channels, binary.LittleEndian)...)
}

// readFeedReply reads all that comes before the first sample.
func readFeedReply(r *bufio.Reader, d description) (bigEndian bool, err error) {
	status, err := readLine(r)
	if err != nil {
		return false, err
	}
	switch fields := strings.Fields(status); {
	case len(fields) < 2 || !strings.HasPrefix(fields[0], "LSL/"):
		return false, fmt.Errorf("its answer %.40q is not protocol 1.10: %s", status, update)
	case fields[1] == "404":
		return false, errors.New("its sender has just been restarted: try again")
	case fields[1] != "200":
		return false, fmt.Errorf("its sender refused with %.80q: %s", status, update)
	}
	headers, err := readHeaders(r)
	if err != nil {
		return false, err
	}
	if version := cmp.Or(headers["data-protocol-version"], "100"); version != "110" {
		return false, fmt.Errorf("its sender speaks protocol %.10q, not 110: %s", version, update)
	}
	var order binary.AppendByteOrder = binary.LittleEndian
	switch stated := headers["byte-order"]; stated {
	case "4321":
		order, bigEndian = binary.BigEndian, true
	case "1234", "0", "":
	default:
		return false, fmt.Errorf("its byte order %.10q is unknown: %s", stated, update)
	}

	want := testPattern(d.Format, d.Channels, order)
	got := make([]byte, len(want))
	if _, err := io.ReadFull(r, got); err != nil {
		return false, err
	}
	if !bytes.Equal(got, want) {
		return false, fmt.Errorf("its test pattern is not that of %d %s channels: %s",
			d.Channels, d.Format, update)
	}
	return bigEndian, nil
}
