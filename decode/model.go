package decode

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"

	"gonum.org/v1/gonum/floats"

	"fovea/decode/internal/method"
	"fovea/decode/internal/preprocess"
	"fovea/decode/internal/reconvolution"
	"fovea/decode/internal/ssvep"
	"fovea/internal/textfile"
)

// Weights returns each of [Model.Channels]' share in the model. They add up to 1.
//
// For [Whitened] it says where the response is: the squared correlation of a channel with the predicted
// response, once the signal's past is regressed out of both, summed over the components in proportion
// to their evidence. A channel that only cancels noise gets next to nothing. For [Template] it is the
// paper's weight: the magnitude of the CCA filter's weight, times the channel's usual size.
func (m *Model) Weights() []float64 {
	shares := m.weights.Shares(&m.header)
	total := floats.Sum(shares)
	for c := range shares {
		shares[c] /= total
		if !(total > 0) || math.IsInf(total, 0) { // a damaged model
			shares[c] = 1 / float64(len(shares))
		}
	}
	return shares
}

// Response returns the evoked response to one flash of 1/60 s, at every step from the flash's start.
// It is as the method's filters leave it, which delay it by about 10 ms. One for SSVEP has none.
//
// For [Whitened] it is in µV, at the channel with the largest of [Model.Weights]. For [Template] it is
// that of the spatially filtered signal, with that channel's polarity, and its largest magnitude is 1.
func (m *Model) Response() (values []float64, step time.Duration) {
	values, step = m.weights.Response(&m.header)
	if size := floats.Norm(values, 1); math.IsNaN(size) || math.IsInf(size, 0) {
		return nil, step
	}
	return values, step
}

const (
	modelFormat  = "fovea-model"
	modelVersion = 2
	maxLatency   = 1 // in seconds
	// MaxModelBytes is the size of the largest model that is read.
	MaxModelBytes = 64 << 20
	// maxModelParts bounds the objects and lists, which take far more room in memory than in a file.
	maxModelParts = 100_000
)

// Model is what training learnt about one participant. It never changes, and may be shared.
type Model struct {
	header  method.Header
	weights method.Model
}

// LeftOut is a channel that is not used, and why.
type LeftOut struct {
	Name   string `json:"name"`
	Reason string `json:"reason"`
}

func publicLeftOut(channels []preprocess.BadChannel) (out []LeftOut) {
	for _, c := range channels {
		out = append(out, LeftOut(c))
	}
	return out
}

// Figures are measured on parts of the calibration that the fit did not see.
type Figures struct {
	// Seconds is how much watched flicker was used.
	Seconds float64 `json:"seconds"`
	// Accuracy is the share of windows of WindowSeconds in which the watched code beat those of
	// Targets - 1 rivals, which are shifts of it that were not shown or, for SSVEP and P300, the other
	// targets.
	Accuracy      float64 `json:"accuracy"`
	WindowSeconds float64 `json:"window_seconds"`
	Targets       int     `json:"targets"`
	// Significance is by how many standard errors the response stands above chance.
	Significance float64 `json:"significance"`
	// AccuracyLow and AccuracyHigh are the range to expect in use, and NatsASecond the evidence that a
	// look will bring. Only [Whitened] for c-VEP has them. Its Accuracy is then what to expect in use
	// too, which is less than the calibration itself showed.
	AccuracyLow  float64 `json:"accuracy_low,omitempty"`
	AccuracyHigh float64 `json:"accuracy_high,omitempty"`
	NatsASecond  float64 `json:"nats_a_second,omitempty"`
	// SelfTaught marks a model that was learnt in use. The target watched was then its own guess, so
	// the figures flatter it.
	SelfTaught bool `json:"self_taught,omitempty"`
}

// row is called only once the method is known to suit the paradigm.
func (m *Model) row() methodRow {
	row, _ := findMethod(m.Method(), m.Paradigm())
	return row
}

func (m *Model) band() preprocess.Band {
	if m.header.Band != nil {
		return *m.header.Band
	}
	b := m.row().Band
	b.LowHz = cmp.Or(m.header.LowHz, b.LowHz)
	return b
}

// Method returns the method that the model was trained with.
func (m *Model) Method() Method { return Method(m.header.Method) }

// Paradigm returns the paradigm whose layouts the model serves.
func (m *Model) Paradigm() string { return m.header.Paradigm }

// Channels returns the names of the channels that the model needs.
func (m *Model) Channels() []string { return slices.Clone(m.header.Channels) }

// LeftOut returns the channels that training found bad or was told not to use.
func (m *Model) LeftOut() []LeftOut { return publicLeftOut(m.header.LeftOut) }

// Figures returns the model's cross-validated figures.
func (m *Model) Figures() Figures { return Figures(m.header.Figures) }

// Alignment returns the delay that training measured and took out. Its By is "" if there was none.
func (m *Model) Alignment() Alignment {
	if m.header.Delay == nil {
		return Alignment{}
	}
	return Alignment{By: m.header.Delay.By, Delay: preprocess.Seconds(m.header.Delay.Seconds)}
}

// Latency returns how much later than usual the response comes, as behind a slow monitor or connector.
// It is allowed for, and is 0 unless it is long enough to matter.
func (m *Model) Latency() time.Duration { return preprocess.Seconds(m.header.Latency) }

// LeakMicrovolts returns how much of one target's light the leads picked up in the calibration, or 0.
// The model is blind to it.
func (m *Model) LeakMicrovolts() float64 { return m.header.LeakSize }

// BandHz returns the edges of the band that the model reads.
func (m *Model) BandHz() (low, high float64) { return m.band().LowHz, m.band().HighHz }

// CommandTime returns the median time to expect from a look to its command, among so many targets like
// the calibration's, for a rate of false commands where 0 means 1. It is 0 if the model cannot tell.
func (m *Model) CommandTime(targets int, falseCommandsAnHour float64) time.Duration {
	return reconvolution.CommandTime(m.header.Figures, targets, cmp.Or(falseCommandsAnHour, 1))
}

// Simulated reports whether the model was trained on a signal with no person behind it.
func (m *Model) Simulated() bool { return m.header.Simulated }

// MarshalJSON returns the model's file, which [ParseModel] reads back exactly.
func (m *Model) MarshalJSON() ([]byte, error) {
	header, headerErr := json.Marshal(&m.header)
	weights, weightsErr := json.Marshal(m.weights)
	if err := cmp.Or(headerErr, weightsErr); err != nil {
		return nil, err
	}
	return fmt.Appendf(nil, `{"format":%q,"version":%d,%s,%q:%s}`,
		modelFormat, m.version(), header[1:len(header)-1], m.row().key, weights), nil
}

// version is the earliest that has all of the model's parts, so that older programs read what they can.
func (m *Model) version() int {
	if m.header.Band == nil && m.header.Latency == 0 && !ssvep.IsPhaseLocked(m.weights) {
		return 1
	}
	return modelVersion
}

// ParseModel reads a model's file, in any common text encoding.
func ParseModel(data []byte) (*Model, error) {
	if len(data) > MaxModelBytes {
		return nil, fmt.Errorf("the model is larger than the limit of %d MiB: is it the right file?",
			MaxModelBytes>>20)
	}
	text, err := textfile.Decode(data, nil)
	if err != nil {
		return nil, fmt.Errorf("not a model: %w", err)
	}
	if strings.Count(text, "{")+strings.Count(text, "[") > maxModelParts {
		return nil, fmt.Errorf("the model has more than the limit of %d objects and lists: is it the "+
			"right file?", maxModelParts)
	}
	data = []byte(text)
	// A newer format is named as such, even when the rest of it no longer fits.
	var head struct {
		Format  string
		Version int
	}
	var syntax *json.SyntaxError
	switch err := json.Unmarshal(data, &head); {
	case errors.As(err, &syntax):
		line := 1 + bytes.Count(data[:min(int(syntax.Offset), len(data))], []byte("\n"))
		return nil, fmt.Errorf("line %d: not a model, or a damaged one (%w): make one with fovea train",
			line, err)
	case err != nil || head.Format != modelFormat:
		return nil, errors.New("this JSON is not a Fovea model: make one with fovea train")
	case head.Version > modelVersion:
		return nil, fmt.Errorf("the model has format version %d, and this Fovea reads up to %d: "+
			"upgrade Fovea", head.Version, modelVersion)
	}
	var m Model
	if err := m.read(data); err != nil {
		return nil, fmt.Errorf("the model is damaged (%w): train it again", err)
	}
	return &m, nil
}

func (m *Model) read(data []byte) error {
	var parts map[string]json.RawMessage
	f := &m.header
	if err := cmp.Or(json.Unmarshal(data, f), json.Unmarshal(data, &parts)); err != nil {
		return err
	}
	isNotPositive := func(size float64) bool { return size <= 0 }
	switch n := len(f.Channels); {
	case n == 0 || len(f.Sizes) != n || slices.ContainsFunc(f.Sizes, isNotPositive):
		return errors.New("it does not have one size for each channel")
	case f.LowHz < 0 || f.LowHz > 10:
		return errors.New("its high-pass is out of range")
	case f.Band != nil && !(0 < f.Band.LowHz && f.Band.LowHz < f.Band.HighHz && f.Band.LowHz <= 10 &&
		f.Band.RateHz >= 40 && f.Band.RateHz <= 1000):
		return errors.New("its band is out of range")
	case f.Leak != nil && len(f.Leak) != n:
		return errors.New("it does not have one leak for each channel")
	case math.Abs(f.Latency) > maxLatency, f.Delay != nil && math.Abs(f.Delay.Seconds) > 1:
		return errors.New("its screen delay is over a second")
	}
	row, err := findMethod(m.Method(), m.Paradigm())
	if err != nil {
		return err
	}
	if parts[row.key] == nil {
		return fmt.Errorf("it has no weights for the method %s", f.Method)
	}
	m.weights = row.New()
	if err := json.Unmarshal(parts[row.key], m.weights); err != nil {
		return err
	}
	largest := max(largestIn(reflect.ValueOf(m.weights)), slices.Max(f.Sizes), 1/slices.Min(f.Sizes))
	if largest > method.MaxMagnitude {
		return fmt.Errorf("it has a number beyond the limit of %g", method.MaxMagnitude)
	}
	return m.weights.Check(f)
}

// largestIn returns the largest magnitude among all the floats in a value.
func largestIn(v reflect.Value) (largest float64) {
	switch v.Kind() {
	case reflect.Float32, reflect.Float64:
		return math.Abs(v.Float())
	case reflect.Pointer:
		return largestIn(v.Elem())
	case reflect.Struct:
		for i := range v.NumField() {
			largest = max(largest, largestIn(v.Field(i)))
		}
	case reflect.Slice, reflect.Array:
		for i := range v.Len() {
			largest = max(largest, largestIn(v.Index(i)))
		}
	}
	return largest
}
