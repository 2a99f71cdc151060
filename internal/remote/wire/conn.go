package wire

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"net"
	"sync"
	"time"

	"fovea/paradigm"
)

const (
	// MaxGreetingBytes is the longest line from a peer that has not yet proved the secret.
	MaxGreetingBytes = 1 << 10
	// MaxBytes is the longest line after that. It leaves room for a layout's escaped quotes.
	MaxBytes = 2 * paradigm.MaxLayoutBytes
	// Patience is how long a peer may send nothing, or take nothing, before it counts as gone.
	Patience = 10 * time.Second
)

// Conn carries messages. One goroutine may read it, and any may write.
type Conn struct {
	conn   net.Conn
	reader *bufio.Reader
	line   []byte

	writing sync.Mutex
	body    bytes.Buffer
}

// NewConn wraps a connection, which stays the caller's to close.
func NewConn(conn net.Conn) *Conn {
	return &Conn{conn: conn, reader: bufio.NewReaderSize(conn, MaxGreetingBytes)}
}

// Read waits for a message and returns its type. One that breaks the protocol gives an [*Error].
func (c *Conn) Read(maxBytes int) (kind string, err error) {
	if err := c.conn.SetReadDeadline(time.Now().Add(Patience)); err != nil {
		return "", err
	}
	c.line = c.line[:0]
	for {
		part, err := c.reader.ReadSlice('\n')
		c.line = append(c.line, part...)
		isPartial := errors.Is(err, bufio.ErrBufferFull)
		if len(c.line) > maxBytes || isPartial && len(c.line) == maxBytes {
			return "", &Error{CodeMessage, fmt.Sprintf("a message is over the limit of %d bytes: send "+
				"one JSON object a line", maxBytes)}
		}
		if err == nil {
			break
		}
		if !isPartial {
			return "", err
		}
	}
	var head struct {
		Type string `json:"type"`
	}
	err = c.Decode(&head)
	return head.Type, err
}

// Decode fills in the message that was last read.
func (c *Conn) Decode(message any) error {
	if err := json.Unmarshal(c.line, message); err != nil {
		return &Error{CodeMessage, fmt.Sprintf("a message cannot be read (%.200v): send one JSON object "+
			"a line, as docs/overlay.md describes", err)}
	}
	return nil
}

// Write sends one of this package's messages.
func (c *Conn) Write(kind string, message any) error {
	c.writing.Lock()
	defer c.writing.Unlock()
	c.body.Reset()
	fmt.Fprintf(&c.body, `{"type":%q`, kind)
	brace := c.body.Len()
	encoder := json.NewEncoder(&c.body)
	encoder.SetEscapeHTML(false) // which would make a layout several times as long
	if err := encoder.Encode(message); err != nil {
		return err
	}
	c.body.Bytes()[brace] = ',' // every message has a field that is never omitted
	if err := c.conn.SetWriteDeadline(time.Now().Add(Patience)); err != nil {
		return err
	}
	_, err := c.conn.Write(c.body.Bytes())
	return err
}
