package analysis

import (
	"fmt"
	"math"
	"time"

	"fovea/decode"
	"fovea/internal/speller"
	"fovea/paradigm"
)

// YesOrNo is what suits someone for whom either speller would be too slow.
const YesOrNo = "yes-no"

// All but the last were measured on the virtual participant, for want of people who have used both.
const (
	// halfResponseDegrees is the radius of a target that gets half of the largest response.
	halfResponseDegrees = 0.5
	// predictedShare is how much of a command's time is left once prediction has lowered its threshold.
	predictedShare = 0.8
	// fullChoices and fewChoices are those for a character of unseen English.
	fullChoices, fewChoices = 0.6, 1.2
	// fullPause and fewPause are for reading, moving the gaze and turning the page.
	fullPause, fewPause = 700 * time.Millisecond, 1100 * time.Millisecond
	// slowestCharacter is one a minute, at which a short sentence takes half an hour.
	slowestCharacter = time.Minute
)

// SpellerAdvice is the way to write that will be quickest for a participant, where they sit.
type SpellerAdvice struct {
	Kind string `json:"kind"` // [speller.Full], [speller.Few] or [YesOrNo]
	// Full and Few are the characters a minute to expect.
	Full float64 `json:"full"`
	Few  float64 `json:"few"`
}

// AdviseOnSpeller returns nil if the layout has no page to write on, or the model cannot tell.
func AdviseOnSpeller(m *decode.Model, layout *paradigm.Layout, v paradigm.Viewing) *SpellerAdvice {
	_, writes := layout.FindPage(paradigm.WritingPage)
	if !writes || m.CommandTime(2, 1) == 0 || min(v.WidthCm, v.HeightCm, v.DistanceCm) <= 0 {
		return nil
	}
	k, _ := layout.Find(layout.Reference)
	calibrated := responseShare(v.CentredBounds(&layout.Targets[k]), v)
	character := func(kind string, choices float64, pause time.Duration) time.Duration {
		page := writingPage(kind, layout.Language)
		gain := responseShare(v.Bounds(&page.Targets[0]), v) / calibrated
		command := predictedShare * float64(m.CommandTime(len(page.Targets), 1)) / (gain * gain)
		return time.Duration(choices * (min(command, float64(time.Hour)) + float64(pause)))
	}
	full := character(speller.Full, fullChoices, fullPause)
	few := character(speller.Few, fewChoices, fewPause)
	advice := &SpellerAdvice{Kind: speller.Full, Full: 1 / full.Minutes(), Few: 1 / few.Minutes()}
	if min(full, few) > slowestCharacter {
		advice.Kind = YesOrNo
	} else if few < full {
		advice.Kind = speller.Few
	}
	return advice
}

func writingPage(kind, language string) *paradigm.Layout {
	name, isBuiltIn := speller.KeyboardName(kind, language)
	if !isBuiltIn {
		name, _ = speller.KeyboardName(kind, "")
	}
	keyboard, _ := paradigm.BuiltIn(name) // every one is tested
	index, _ := keyboard.FindPage(paradigm.WritingPage)
	return keyboard.PageAt(index)
}

// responseShare is r² / (r² + h²), for a target with the area of a disc of radius r.
func responseShare(bounds paradigm.Rect, v paradigm.Viewing) float64 {
	degree := v.SpanCm(1)
	area := (bounds.Max.X - bounds.Min.X) * v.WidthCm * (bounds.Max.Y - bounds.Min.Y) * v.HeightCm
	squared := area / (degree * degree) / math.Pi
	return squared / (squared + halfResponseDegrees*halfResponseDegrees)
}

// Sentence gives the advice in plain words.
func (a *SpellerAdvice) Sentence() string {
	switch a.Kind {
	case YesOrNo:
		return "Either speller would take over a minute for a character, so begin with Yes or No."
	case speller.Few:
		return fmt.Sprintf("The speller with few targets will be quickest: about %.2g characters a "+
			"minute, against %.2g with the full one. A nearer screen would help both.", a.Few, a.Full)
	}
	return fmt.Sprintf("The full speller will be quickest: about %.2g characters a minute, against %.2g "+
		"with few targets.", a.Full, a.Few)
}
