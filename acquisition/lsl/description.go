package lsl

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// Limits on what a stream may claim.
const (
	maxChannels    = 4096
	minRateHz      = 1
	maxRateHz      = 1_000_000
	maxDescription = 4 << 20 // bytes of XML
	maxElements    = 200_000
	maxText        = 200 // characters of a name or unit
)

// description is a stream's XML document.
type description struct {
	XMLName     xml.Name `xml:"info"`
	Name        string   `xml:"name"`
	Type        string   `xml:"type"`
	Channels    int      `xml:"channel_count"`
	Format      string   `xml:"channel_format"`
	SourceID    string   `xml:"source_id"`
	RateHz      float64  `xml:"nominal_srate"`
	Version     string   `xml:"version"`
	CreatedAt   string   `xml:"created_at"`
	UID         string   `xml:"uid"`
	SessionID   string   `xml:"session_id"`
	Host        string   `xml:"hostname"`
	DataPort    uint16   `xml:"v4data_port"`
	ServicePort uint16   `xml:"v4service_port"`
	// liblsl insists on these two.
	V6DataPort    uint16 `xml:"v6data_port"`
	V6ServicePort uint16 `xml:"v6service_port"`

	Details []channelDetails `xml:"desc>channels>channel"`
}

type channelDetails struct {
	Label string `xml:"label"`
	Unit  string `xml:"unit,omitempty"`
	Type  string `xml:"type,omitempty"`
	Scale string `xml:"scaling_factor,omitempty"`
}

func parseDescription(document []byte) (description, error) {
	const remedy = "have the connector send less metadata"
	var d description
	if len(document) > maxDescription {
		return d, fmt.Errorf("its description is longer than the limit of %d MiB: %s",
			maxDescription>>20, remedy)
	}
	if bytes.Count(document, []byte("<")) > maxElements {
		return d, fmt.Errorf("its description has more tags than the limit of %d: %s", maxElements, remedy)
	}
	if !utf8.Valid(document) {
		// liblsl passes on whatever bytes it is given, such as a Windows program's µ.
		document, _ = charmap.Windows1252.NewDecoder().Bytes(document)
	}
	if err := xml.Unmarshal(document, &d); err != nil {
		return d, fmt.Errorf("its description is not valid (%.200s): update its connector", err.Error())
	}
	if d.UID == "" || d.UID != printable(d.UID) {
		return d, errors.New("its description has no valid uid")
	}
	for _, text := range []*string{&d.Name, &d.Type, &d.Format, &d.SourceID, &d.Host} {
		*text = printable(*text)
	}
	return d, nil
}

// printable makes a sender's text fit for a table or a terminal.
func printable(text string) string {
	text = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
	return strings.TrimSpace(fmt.Sprintf("%.*s", maxText, text))
}

func (d description) document() []byte {
	body, _ := xml.Marshal(d) // strings and numbers cannot fail
	return append([]byte("<?xml version=\"1.0\"?>\n"), body...)
}

// checkSignal returns why the stream cannot stand in for an amplifier.
func (d description) checkSignal() error {
	const remedy = "choose the amplifier's own stream"
	switch {
	case d.Format == textFormat:
		return errors.New("it carries text, not a signal: " + remedy)
	case d.RateHz == 0:
		return errors.New("it is irregular, with no sampling rate: " + remedy)
	case formats[d.Format].size == 0:
		return fmt.Errorf("its format %q is unknown: have the sender use float32", d.Format)
	}
	return errors.Join(checkRate(d.RateHz), checkChannelCount(d.Channels))
}

func checkRate(hz float64) error {
	if hz >= minRateHz && hz <= maxRateHz {
		return nil
	}
	return fmt.Errorf("its rate of %g Hz is outside the limits of %d to %d Hz: set another in the "+
		"sender", hz, minRateHz, maxRateHz)
}

func checkChannelCount(n int) error {
	if n >= 1 && n <= maxChannels {
		return nil
	}
	return fmt.Errorf("its %d channels are outside the limits of 1 to %d: send another number of them",
		n, maxChannels)
}
