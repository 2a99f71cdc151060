// Package participant is the virtual participant: a person and an amplifier, simulated together.
//
// It sees only light. Each frame, [Participant.Retina] names the points of the window around its
// gaze and [Participant.See] is told their luminance; samples come out of [Participant.Poll] in
// simulated time, or [Participant.Source] in real time. It knows nothing of layouts or codes,
// shares no code with the decoders, and is on purpose harder than their model.
//
//	eye ─▶ steps of light ─▶ cortex ─┐
//	          background, artefacts ─┴─▶ body (electrodes) ─▶ leads ─▶ amplifier ─▶ blocks
//
// A real recording can take the place of the background and artefacts: see [LoadBackground].
//
// Inside the package, times are seconds since the start and signals are in microvolts.
package participant
