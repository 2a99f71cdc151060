package participant

import (
	"cmp"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"unicode"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"fovea/acquisition"
	"fovea/internal/montage"
	"fovea/internal/stats"
)

// The noise is measured in the band of the response, in half seconds, whose bins are 2 Hz apart.
const (
	firstBin, lastBin = 4, 15
	maxSegments       = 400
	// loading is the share of a channel's noise that no other is trusted to explain. It keeps the
	// covariance of duplicated or average-referenced channels invertible.
	loading = 0.02
)

// syntheticClarity is the clarity of each area in the synthetic EEG of person 0, on which the strengths
// were set.
var syntheticClarity = [areas]float64{striate: 1.07, extrastriate: 0.51, parietal: 0.64}

const (
	syntheticP300Clarity = 0.89
	maxResponders        = 3 // channels for each source
)

// noiseField is a recording's noise in the band of the response.
type noiseField struct {
	levels     []float64 // of each channel, in µV/√Hz
	covariance mat.Cholesky
	sound      []int // the channels that may carry the response
}

func measureNoise(b *Background) (*noiseField, error) {
	channels := len(b.names)
	covariance := mat.NewSymDense(channels, nil)
	segments := quietSegments(b)
	for _, s := range segments {
		covariance.SymRankK(covariance, 1/float64(len(segments)), s.spectra)
	}
	f := &noiseField{levels: make([]float64, channels)}
	var live []float64
	for c, name := range b.names {
		const flat = 1e-4
		power := covariance.At(c, c)
		f.levels[c] = math.Sqrt(power)
		covariance.SetSym(c, c, (1+loading)*power+flat*flat)
		if f.levels[c] > flat && montage.KindOf(acquisition.Channel{Name: name}).IsBrain() {
			f.sound, live = append(f.sound, c), append(live, f.levels[c])
		}
	}
	if len(live) == 0 || !f.covariance.Factorize(covariance) {
		return nil, errors.New("the background's channels are flat, out of range or not from the " +
			"brain: use a recording of EEG or ECoG")
	}
	usual := stats.Median(live)
	f.sound = slices.DeleteFunc(f.sound, func(c int) bool {
		return f.levels[c] < usual/10 || f.levels[c] > 5*usual
	})
	return f, nil
}

// segment is half a second of a recording.
type segment struct {
	spectra *mat.Dense // a row for each channel: the real and imaginary part of each bin
	level   float64    // of the median channel
}

// quietSegments returns the quieter half of the recording, so that a seizure does not count.
func quietSegments(b *Background) []segment {
	const bins = lastBin - firstBin + 1
	size := int(math.Round(b.rateHz / 2))
	fft, window, x := fourier.NewFFT(size), make([]float64, size), make([]float64, size)
	for i := range window {
		window[i] = hann(i, size)
	}
	floats.Scale(math.Sqrt(2/b.rateHz/bins)/floats.Norm(window, 2), window)

	var segments []segment
	var spectrum []complex128
	levels := make([]float64, len(b.names))
	for first := 0; first+size <= b.length; first += max(size/2, b.length/maxSegments) {
		spectra := mat.NewDense(len(b.names), 2*bins, nil)
		for c := range b.names {
			for i := range x {
				x[i] = float64(b.row(first + i)[c])
			}
			floats.AddConst(-stat.Mean(x, nil), x)
			floats.Mul(x, window)
			spectrum = fft.Coefficients(spectrum, x)
			row := spectra.RawRowView(c)
			for k, value := range spectrum[firstBin : lastBin+1] {
				// Levelling 1/f noise keeps alpha from standing for the whole band.
				tilt := math.Sqrt(float64(firstBin+k) / firstBin)
				row[2*k], row[2*k+1] = tilt*real(value), tilt*imag(value)
			}
			levels[c] = floats.Norm(row, 2)
		}
		segments = append(segments, segment{spectra, stats.Median(levels)})
	}
	slices.SortStableFunc(segments, func(a, b segment) int { return cmp.Compare(a.level, b.level) })
	return segments[:len(segments)/2]
}

// clarity is the ratio of signal to noise that the best spatial filter gives a source, √(pᵀC⁻¹p).
// A channel's own level would not do: what it shares with its neighbours hides nothing.
func (f *noiseField) clarity(p pattern) float64 {
	weights := mat.NewVecDense(len(p), p)
	var filter mat.VecDense
	// The only error is a warning of the condition, which channels of unlike size set off.
	_ = f.covariance.SolveVecTo(&filter, weights)
	return math.Sqrt(mat.Dot(weights, &filter))
}

// patterns puts the visual areas under a few channels, as clear as they are in the synthetic EEG.
func (f *noiseField) patterns(names []string, person int) (visual [areas]pattern) {
	shares := [areas][maxResponders]float64{
		striate: {1, 0.6, 0.6}, extrastriate: {0.5, 1, 0.2}, parietal: {0.6, 0.4, 1},
	}
	random := newRandom(placementStream, 0, uint64(person))
	channels := f.responders(names, "oz o1 o2 poz iz po3 po4 po7 po8", random)
	for area := range visual {
		visual[area] = f.spread(channels, shares[area], syntheticClarity[area])
	}
	return visual
}

// p300Pattern does the same for the P300.
func (f *noiseField) p300Pattern(names []string, person int) pattern {
	random := newRandom(p300PlaceStream, 0, uint64(person))
	channels := f.responders(names, "pz cpz cz p3 p4 p1 p2 poz", random)
	return f.spread(channels, [...]float64{1, 0.8, 0.7}, syntheticP300Clarity)
}

func (f *noiseField) spread(channels []int, shares [maxResponders]float64, clarity float64) pattern {
	p := make(pattern, len(f.levels))
	for i, c := range channels {
		p[c] = shares[i] * f.levels[c]
	}
	floats.Scale(clarity/f.clarity(p), p)
	return p
}

// responders returns the first channels with one of the wanted names, or else some neighbours.
func (f *noiseField) responders(names []string, wanted string, random *rand.Rand) []int {
	var found []int
	for _, want := range strings.Fields(wanted) {
		for _, c := range f.sound {
			// As in "O1", "EEG O1-Ref" and "P3-O1".
			words := strings.FieldsFunc(strings.ToLower(names[c]), func(r rune) bool {
				return !unicode.IsLetter(r) && !unicode.IsDigit(r)
			})
			if slices.Contains(words, want) && !slices.Contains(found, c) {
				found = append(found, c)
			}
		}
	}
	if len(found) == 0 {
		found = f.sound[random.IntN(max(len(f.sound)-maxResponders+1, 1)):]
	}
	return found[:min(len(found), maxResponders)]
}
