package record

import (
	"encoding/json"
	"errors"
	"fmt"
	"hash/crc32"
	"strings"
	"time"

	"fovea/acquisition"
	"fovea/internal/record/foreign"
	"fovea/paradigm"
)

// formatVersion rises whenever an older Fovea would misread a recording.
// Only one with pages needs version 2.
const formatVersion = 2

// Header is what is known about a run before it starts.
type Header struct {
	Version     string // of the program
	Participant string // a code, never a name
	Run         string
	Started     time.Time
	Info        acquisition.Info
	Layout      *paradigm.Layout // nil for a run with no stimulus
	Settings    json.RawMessage
	Model       json.RawMessage
}

// Decision is the decoder's choice of a target, or of [paradigm.Idle].
type Decision struct {
	Time       time.Duration `json:"time"`
	Target     string        `json:"target"`
	Confidence float64       `json:"confidence"`
}

// fileHeader is the XML at the start of a recording.
type fileHeader struct {
	Version  string      `xml:"version"` // of XDF
	Datetime string      `xml:"datetime"`
	Fovea    *ownSection `xml:"fovea"` // nil in someone else's file
}

type ownSection struct {
	Format   int    `xml:"format"`
	Manifest string `xml:"manifest"`
	CRC32    uint32 `xml:"crc32"` // of Manifest
}

// manifest is all that is needed to read the rest of a recording. It is JSON, since XML cannot hold
// every character that a person can type.
type manifest struct {
	Version     string                `json:"version"`
	Participant string                `json:"participant"`
	Run         string                `json:"run"`
	Started     time.Time             `json:"started"`
	Device      string                `json:"device"`
	Simulated   bool                  `json:"simulated"`
	RateHz      float64               `json:"rate"`
	Channels    []acquisition.Channel `json:"channels"`
	Targets     []string              `json:"targets"`
	Warnings    []string              `json:"warnings,omitempty"` // of the amplifier
	// Pages has the targets of each page after the first.
	Pages [][]string `json:"pages,omitempty"`
}

// targetsOn returns the ids on a page, or none if there is no such page.
func (m *manifest) targetsOn(page int) []string {
	if page == 0 {
		return m.Targets
	} else if page < 0 || page > len(m.Pages) {
		return nil
	}
	return m.Pages[page-1]
}

func (m *manifest) mostTargets() int {
	most := len(m.Targets)
	for _, ids := range m.Pages {
		most = max(most, len(ids))
	}
	return most
}

func newManifest(h Header) manifest {
	m := manifest{
		Version: h.Version, Participant: h.Participant, Run: h.Run, Started: h.Started,
		Device: h.Info.Device, Simulated: h.Info.Simulated, RateHz: h.Info.RateHz,
		Channels: h.Info.Channels, Warnings: h.Info.Warnings,
	}
	if h.Layout != nil {
		m.Targets = h.Layout.IDs()
		for i := range h.Layout.Pages {
			m.Pages = append(m.Pages, h.Layout.Pages[i].IDs())
		}
	}
	return m
}

func (m *manifest) header() Header {
	return Header{
		Version: m.Version, Participant: m.Participant, Run: m.Run, Started: m.Started,
		Info: acquisition.Info{
			Device: m.Device, RateHz: m.RateHz, Simulated: m.Simulated, Warnings: m.Warnings,
			Channels: m.Channels,
		},
	}
}

func (m *manifest) fileHeader() (fileHeader, error) {
	if err := foreign.CheckShape(len(m.Channels), m.RateHz); err != nil {
		return fileHeader{}, err
	}
	data, err := json.Marshal(m)
	if err != nil {
		return fileHeader{}, err
	}
	// The only characters that JSON leaves as they are and XML forbids.
	text := strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`).Replace(string(data))
	section := ownSection{formatVersion, text, crc32.ChecksumIEEE([]byte(text))}
	if len(m.Pages) == 0 {
		section.Format = 1
	}
	return fileHeader{"1.0", m.Started.Format(time.RFC3339), &section}, nil
}

func (s *ownSection) parse() (m manifest, err error) {
	if s.Format > formatVersion {
		return m, fmt.Errorf("the recording has format version %d, and this Fovea reads up to "+
			"version %d: update Fovea", s.Format, formatVersion)
	}
	if crc32.ChecksumIEEE([]byte(s.Manifest)) != s.CRC32 {
		return m, errors.New("the file header is damaged: " + otherCopy)
	}
	if err := json.Unmarshal([]byte(s.Manifest), &m); err != nil {
		return m, fmt.Errorf("the file header's manifest: %w", err)
	}
	return m, foreign.CheckShape(len(m.Channels), m.RateHz)
}
