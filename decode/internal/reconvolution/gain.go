package reconvolution

import (
	"math"

	"fovea/decode/internal/ring"
	"fovea/internal/stats"
)

// gainFollower finds a change in the size of the whole signal, as after a change of amplifier or unit.
// It goes by the power of z, which is far steadier than that of the channels. The channels must have
// changed alike and kept their shape, or it is the background that has changed and not the gain.
type gainFollower struct {
	chunkSamples, filled int
	whitened, raw        float64      // sums over the chunk
	sizes                ring.History // of each chunk: z's and the channels', against the calibration's
	chunks               int
	sorted               []float64
}

func newGainFollower(d design) gainFollower {
	return gainFollower{
		chunkSamples: d.Samples(gainChunk), sizes: ring.NewHistory(gainChunks, 2),
		sorted: make([]float64, 0, max(gainChunks, maxChannels)),
	}
}

// step takes the present gain, and z's power and the sample as that gain leaves them. It returns the
// gain from now on.
func (g *gainFollower) step(gain, power float64, row []float64, isSameShape bool) float64 {
	g.sorted = g.sorted[:0]
	for _, value := range row {
		g.sorted = append(g.sorted, value*value)
	}
	// The median square of Gaussian channels is 0.45 of their variance.
	g.whitened, g.raw, g.filled = g.whitened+power, g.raw+stats.Median(g.sorted)/0.45, g.filled+1
	if g.filled < g.chunkSamples {
		return gain
	}
	g.sizes.Push(gain*math.Sqrt(g.whitened/float64(g.filled)), gain*math.Sqrt(g.raw/float64(g.filled)))
	g.whitened, g.raw, g.filled, g.chunks = 0, 0, 0, g.chunks+1
	if g.chunks < briefGainChunks {
		return gain
	}
	// Noise passes, and so a return to the calibration's size is believed at once.
	if low, _, high := g.quartiles(0, briefGainChunks); low > 1/sameGain && high < sameGain {
		return 1
	}
	_, raw, _ := g.quartiles(1, gainChunks)
	low, size, high := g.quartiles(0, gainChunks)
	slack := gainSlack
	if gain != 1 {
		slack = sameGain
	}
	isOff, isSteady := low > slack*gain || high < gain/slack, high < sameGain*low
	if isOff && isSteady && size > 0 && max(raw/size, size/raw) < gainAgreement && isSameShape {
		return size
	}
	return gain
}

// quartiles are those of the sizes in the last few chunks, of z or of the channels.
func (g *gainFollower) quartiles(column, chunks int) (low, middle, high float64) {
	g.sorted = g.sorted[:0]
	for i := range min(g.chunks, chunks) {
		g.sorted = append(g.sorted, g.sizes.Values()[2*i+column])
	}
	middle = stats.Median(g.sorted) // which sorts them
	quarter := len(g.sorted) / 4
	return g.sorted[quarter], middle, g.sorted[len(g.sorted)-1-quarter]
}
