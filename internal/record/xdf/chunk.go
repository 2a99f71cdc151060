package xdf

import (
	"bytes"
	"encoding/binary"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"math"

	"golang.org/x/text/encoding/charmap"

	"fovea/internal/textfile"
)

// Tag says what a chunk holds.
type Tag uint16

// The tags of XDF 1.0.
const (
	TagFileHeader Tag = 1 + iota
	TagStreamHeader
	TagSamples
	TagClockOffset
	TagBoundary
	TagStreamFooter
)

const (
	magic = "XDF:"
	// boundary is a whole boundary chunk, from its tag on: where reading resumes after damage.
	boundary = "\x05\x00\x43\xa5\x46\xdc\xcb\xf5\x41\x0f\xb3\x0e\xd5\x46\x73\x83\xcb\xe4"

	tagBytes      = 2
	idBytes       = 4
	maxVarint     = 9
	maxChunkBytes = 64 << 20
	maxXMLBytes   = 4 << 20
)

var (
	errCut       = errors.New("the file ends inside a chunk")
	errMalformed = errors.New("a chunk is malformed")

	le = binary.LittleEndian
)

func appendVarint(dst []byte, n int) []byte {
	if n <= math.MaxUint8 {
		return append(dst, 1, byte(n))
	}
	return le.AppendUint32(append(dst, 4), uint32(n))
}

func cutVarint(data []byte) (n uint64, rest []byte, err error) {
	if len(data) == 0 {
		return 0, nil, errCut
	}
	width := int(data[0])
	if width != 1 && width != 4 && width != 8 {
		return 0, nil, errMalformed
	}
	if len(data) <= width {
		return 0, nil, errCut
	}
	var wide [8]byte
	copy(wide[:], data[1:1+width])
	return le.Uint64(wide[:]), data[1+width:], nil
}

// beginChunk appends all that comes before a content of this size.
func beginChunk(dst []byte, tag Tag, size int) []byte {
	return le.AppendUint16(appendVarint(dst, tagBytes+size), uint16(tag))
}

// CutChunk splits the first chunk from data.
func CutChunk(data []byte) (tag Tag, content, rest []byte, err error) {
	length, data, err := cutVarint(data)
	if err != nil || length < tagBytes || length > uint64(len(data)) {
		return 0, nil, nil, errMalformed
	}
	return Tag(le.Uint16(data)), data[tagBytes:length], data[length:], nil
}

// CutID splits the stream's id from the content of a chunk that belongs to a stream.
func CutID(content []byte) (id uint32, rest []byte, err error) {
	if len(content) < idBytes {
		return 0, nil, errMalformed
	}
	return le.Uint32(content), content[idBytes:], nil
}

// extent is where a chunk's content lies in its file.
type extent struct {
	offset, size int64
}

func (e extent) end() int64 { return e.offset + e.size }

// read returns the extent's bytes, in buffer if they fit.
func (e extent) read(file io.ReaderAt, buffer []byte) ([]byte, error) {
	if int64(cap(buffer)) < e.size {
		buffer = make([]byte, e.size)
	}
	if n, err := file.ReadAt(buffer[:e.size], e.offset); int64(n) < e.size {
		return nil, fmt.Errorf("reading byte %d: %w", e.offset+int64(n), err)
	}
	return buffer[:e.size], nil
}

// locateChunk reads the head of the chunk at offset. The extent lies within the file.
func locateChunk(file *io.SectionReader, offset int64) (Tag, extent, error) {
	var head [maxVarint + tagBytes]byte
	n, err := file.ReadAt(head[:], offset)
	if err != nil && !errors.Is(err, io.EOF) {
		return 0, extent{}, err
	}
	length, rest, err := cutVarint(head[:n])
	start := offset + int64(n-len(rest))
	switch {
	case err != nil:
		return 0, extent{}, err
	case length < tagBytes:
		return 0, extent{}, errMalformed
	case length > uint64(file.Size()-start):
		return 0, extent{}, errCut
	}
	return Tag(le.Uint16(rest)), extent{start + tagBytes, int64(length) - tagBytes}, nil
}

// find returns the offset of the first mark at or after from, or the file's size if there is none.
func find(file *io.SectionReader, from int64, mark string) (int64, error) {
	window := make([]byte, 16<<10)
	for ; from < file.Size(); from += int64(len(window) - len(mark)) {
		n, err := file.ReadAt(window, from)
		if err != nil && !errors.Is(err, io.EOF) {
			return 0, err
		}
		if i := bytes.Index(window[:n], []byte(mark)); i >= 0 {
			return from + int64(i), nil
		}
	}
	return file.Size(), nil
}

// AppendFileHeader appends the start of a file, with info as its header's XML.
func AppendFileHeader(dst []byte, info any) ([]byte, error) {
	text, err := marshalInfo(info)
	if err != nil {
		return nil, err
	}
	return append(beginChunk(append(dst, magic...), TagFileHeader, len(text)), text...), nil
}

// ReadFileHeader reads the file header's XML into info, and returns where the next chunk starts.
func ReadFileHeader(file *io.SectionReader, info any) (next int64, err error) {
	start, err := extent{0, min(file.Size(), int64(len(magic)))}.read(file, nil)
	if err != nil || string(start) != magic {
		return 0, errors.New(`it does not start with "XDF:": is it the right file?`)
	}
	tag, where, err := locateChunk(file, int64(len(magic)))
	if err == nil && tag != TagFileHeader {
		err = errMalformed
	}
	if err == nil {
		err = readInfo(file, where, info)
	}
	if err != nil {
		return 0, fmt.Errorf("the file header cannot be read: %w", err)
	}
	return where.end(), nil
}

func marshalInfo(info any) ([]byte, error) {
	text := bytes.NewBufferString(`<?xml version="1.0"?>`)
	err := xml.NewEncoder(text).EncodeElement(info, xml.StartElement{Name: xml.Name{Local: "info"}})
	if err == nil && text.Len() > maxXMLBytes {
		err = fmt.Errorf("a header is larger than the limit of %d MiB", maxXMLBytes>>20)
	}
	return text.Bytes(), err
}

func readInfo(file io.ReaderAt, where extent, info any) error {
	if where.size > maxXMLBytes {
		return fmt.Errorf("its XML is larger than the limit of %d MiB", maxXMLBytes>>20)
	}
	data, err := where.read(file, nil)
	if err != nil {
		return err
	}
	text, err := textfile.Decode(data, charmap.ISO8859_1) // some senders use a legacy code page
	if err != nil {
		return errMalformed
	}
	decoder := xml.NewDecoder(bytes.NewBufferString(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) {
		return decoded, nil
	}
	err = decoder.Decode(info)
	if stream, ok := info.(*Stream); ok && textfile.IsLegacy(data) {
		stream.restoreLegacyText()
	}
	return err
}

// restoreLegacyText undoes the reading as Latin-1, which loses no byte. Labels stay in their code page.
func (s *Stream) restoreLegacyText() {
	raw := func(text string) string {
		if original, err := charmap.ISO8859_1.NewEncoder().String(text); err == nil {
			return original
		}
		return text // it had a character reference
	}
	s.Name, _ = textfile.DecodeField(raw(s.Name), nil)
	for c := range s.Channels {
		channel := &s.Channels[c]
		channel.Label = raw(channel.Label)
		channel.Unit, _ = textfile.DecodeField(raw(channel.Unit), nil)
	}
}
