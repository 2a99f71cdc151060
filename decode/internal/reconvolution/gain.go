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
	ratios               ring.History // of each chunk: the powers of z and of the channels
	chunks               int          // since the last change
	isFirst              bool
	sorted               []float64
}

func newGainFollower(d design) gainFollower {
	return gainFollower{
		chunkSamples: d.Samples(gainChunk), ratios: ring.NewHistory(gainChunks, 2), isFirst: true,
		sorted: make([]float64, 0, max(gainChunks, maxChannels)),
	}
}

// step takes the power of z against the usual, and the sample. It returns a factor on the gain, or 1.
func (g *gainFollower) step(power float64, row []float64, divergence float64) float64 {
	g.sorted = g.sorted[:0]
	for _, value := range row {
		g.sorted = append(g.sorted, value*value)
	}
	// The median square of Gaussian channels is 0.45 of their variance.
	g.whitened, g.raw, g.filled = g.whitened+power, g.raw+stats.Median(g.sorted)/0.45, g.filled+1
	if g.filled < g.chunkSamples {
		return 1
	}
	g.ratios.Push(g.whitened/float64(g.filled), g.raw/float64(g.filled))
	g.whitened, g.raw, g.filled, g.chunks = 0, 0, 0, g.chunks+1
	if g.chunks < firstGainChunks || g.chunks < gainChunks && !g.isFirst {
		return 1
	}
	limit := gainSlack
	if g.chunks < gainChunks {
		limit = firstGainSlack
	}
	_, raw, _ := g.quartiles(1)
	low, factor, high := g.quartiles(0)
	isOff := low > limit || high < 1/limit
	if !isOff || !(factor > 0) || max(raw/factor, factor/raw) > gainAgreement || divergence > mismatchNats {
		return 1
	}
	g.chunks, g.isFirst = 0, false
	return factor
}

// quartiles are those of the recent sizes, of z or of the channels.
func (g *gainFollower) quartiles(column int) (low, middle, high float64) {
	g.sorted = g.sorted[:0]
	for i := range min(g.chunks, gainChunks) {
		g.sorted = append(g.sorted, math.Sqrt(g.ratios.Values()[2*i+column]))
	}
	middle = stats.Median(g.sorted) // which sorts them
	quarter := len(g.sorted) / 4
	return g.sorted[quarter], middle, g.sorted[len(g.sorted)-1-quarter]
}
