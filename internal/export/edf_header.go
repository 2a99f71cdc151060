package export

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"fovea/acquisition"
)

const (
	numberWidth      = 8
	labelWidth       = 16
	annotationsLabel = "EDF Annotations"
)

// edfRecord is the size of a data record, which is all that EDF says of the rate.
type edfRecord struct {
	samples int
	seconds float64
}

func (r edfRecord) rateHz() float64 { return float64(r.samples) / r.seconds }

// fitRecord returns a record of about a second whose length, as printed, comes nearest to the rate.
func fitRecord(info acquisition.Info) (best edfRecord) {
	const maxValues, maxTries = 1 << 20, 10_000
	aim := info.RateHz
	for aim*float64(len(info.Channels)) > maxValues {
		aim /= 2
	}
	first, least := max(1, int(math.Round(aim))), math.Inf(1)
	for samples := first; samples <= min(4*first, first+maxTries) && least > 1e-12; samples++ {
		_, seconds := edfNumber(float64(samples)/info.RateHz, math.Round)
		r := edfRecord{samples, seconds}
		if miss := math.Abs(r.rateHz()/info.RateHz - 1); miss < least {
			best, least = r, miss
		}
	}
	return best
}

// edfNumber rounds a value until it fits a field, and returns it as written and as it will be read.
func edfNumber(value float64, round func(float64) float64) (text string, read float64) {
	for decimals := numberWidth - 2; text == "" || len(text) > numberWidth; decimals-- {
		digits := round(value * math.Pow10(decimals))
		text = fmt.Sprintf("%.0fE%d", digits, -decimals)
		if decimals >= 0 {
			text = strconv.FormatFloat(digits/math.Pow10(decimals), 'f', -1, 64)
		}
	}
	read, _ = strconv.ParseFloat(text, 64) // it was just printed
	return text, read
}

// edfChannel spends its 16 bits on the values that occur, so a steady offset costs nothing.
type edfChannel struct {
	label, unit       string
	lowText, highText string
	low, step         float64
	held              float32
}

func edfChannels(info acquisition.Info, extents []extent) []edfChannel {
	channels := make([]edfChannel, len(extents))
	taken := map[string]bool{strings.ToLower(annotationsLabel): true, "bdf annotations": true}
	for i, e := range extents {
		c := edfChannel{unit: strings.ReplaceAll(info.Channels[i].Unit, "µ", "u"), held: e.first}
		if len(c.unit) > numberWidth || c.unit != ascii(c.unit) || c.unit == "" {
			c.unit = "a.u." // with none it would pass for a voltage
		}
		name := cmp.Or(ascii(info.Channels[i].Name), "Ch")
		for n, suffix := 2, ""; c.label == "" || taken[strings.ToLower(c.label)]; n++ {
			c.label = strings.TrimSpace(name[:min(len(name), labelWidth-len(suffix))]) + suffix
			suffix = "-" + strconv.Itoa(n)
		}
		taken[strings.ToLower(c.label)] = true
		c.lowText, c.low = edfNumber(float64(e.low), math.Floor)
		high := float64(e.high)
		if high <= c.low { // a flat channel needs a range too
			high = c.low + max(1, math.Abs(c.low)*1e-6)
		}
		c.highText, high = edfNumber(high, math.Ceil)
		c.step = (high - c.low) / math.MaxUint16
		channels[i] = c
	}
	return channels
}

// ascii keeps the characters that a header allows.
func ascii(text string) string {
	return strings.Map(func(r rune) rune {
		if r < ' ' || r > '~' {
			return '_'
		}
		return r
	}, strings.TrimSpace(text))
}

func (f *edfFile) header(started time.Time, info acquisition.Info) string {
	var text strings.Builder
	field := func(width int, value any) { fmt.Fprintf(&text, "%-*.*s", width, width, fmt.Sprint(value)) }
	started = started.UTC()
	date, stamp := strings.ToUpper(started.Format("02-Jan-2006")), started.Format("02.01.0615.04.05")
	if started.Year() < 1985 || started.Year() > 2084 {
		date, stamp = "X", "01.01.8500.00.00"
	}
	study := "X"
	if info.Simulated {
		study = "simulated"
	}
	equipment := cmp.Or(strings.ReplaceAll(ascii(info.Device), " ", "_"), "X")
	seconds, _ := edfNumber(f.seconds, math.Round)

	field(8, 0)
	field(80, "X X X X") // code, sex, date of birth and name
	field(80, fmt.Sprintf("Startdate %s %s X %s", date, study, equipment))
	field(16, stamp)
	field(8, 256*(len(f.channels)+2))
	field(44, "EDF+C")
	field(8, f.records)
	field(8, seconds)
	field(4, len(f.channels)+1)

	widths := [...]int{labelWidth, 80, 8, 8, 8, 8, 8, 80, 8, 32}
	var signals [][len(widths)]any
	add := func(label, unit, low, high string, samples int) {
		signals = append(signals,
			[...]any{label, "", unit, low, high, math.MinInt16, math.MaxInt16, "", samples, ""})
	}
	for _, c := range f.channels {
		add(c.label, c.unit, c.lowText, c.highText, f.samples)
	}
	add(annotationsLabel, "", "-1", "1", f.listBytes/2)
	for i, width := range widths {
		for _, signal := range signals {
			field(width, signal[i])
		}
	}
	return text.String()
}
