package input

import (
	"encoding/json"
	"time"

	"fovea/internal/record"
	"fovea/paradigm"
)

// decodingLag is how long before a page its priors may be dated, since they go by the decoder's time.
const decodingLag = 200 * time.Millisecond

// pageState is how a replay's page stood from some time on.
type pageState struct {
	from time.Duration
	paradigm.PageState
}

// pageStates returns, in order, which targets could not be chosen, and any call or fault. Those are
// told as past and never as urgent, so that nobody takes one for a present one.
func pageStates(r *record.Recording) (states []pageState) {
	var still []bool
	var call, fault string
	for _, e := range r.EventsInOrder() {
		switch {
		case e.Kind == record.PriorsEvent:
			var priors []float64
			_ = json.Unmarshal([]byte(e.Text), &priors) // the decoder has refused damaged ones
			still = make([]bool, len(priors))
			for k, prior := range priors {
				still[k] = prior == 0
			}
		case e.Kind == record.CallEvent && !e.IsCallFor(fault):
			call = "Replay: the participant had called"
		case e.Kind == record.AcknowledgedEvent:
			call = ""
		case e.Kind == record.FaultEvent:
			fault = e.Text
		case e.Kind == record.PageEvent:
			for k := len(states) - 1; k >= 0 && states[k].from > e.Time-decodingLag; k-- {
				states[k].from = e.Time
			}
			continue
		default:
			continue
		}
		state := pageState{e.Time, paradigm.PageState{Still: still, Status: call}}
		if fault != "" {
			state.Status = "Replay of a fault: " + fault
		}
		states = append(states, state)
	}
	return states
}
