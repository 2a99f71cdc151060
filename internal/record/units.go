package record

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fovea/acquisition"
	"fovea/internal/montage"
	"fovea/internal/record/foreign"
	"fovea/internal/stats"
)

// Sizes are a usual second's standard deviation, in microvolts. The brain's lie from about 2 to 300.
const (
	usualSize = 20
	// impossiblySmall is below any amplifier's own noise, and impossiblyLarge beyond its range.
	impossiblySmall, impossiblyLarge = 0.1, 1e6
	// doubtfullyLarge may be a wrong unit, or electrodes that touch nothing.
	doubtfullyLarge = 3000
	// judgedSeconds is how much of the signal's start tells its size.
	judgedSeconds = 30
)

// unitGroup is the channels to which a file and its table give the same units.
type unitGroup struct {
	stated, listed string
	members        []int // all biopotentials, by their place in the signal
	// Only the brain's are judged, and only those that are not flat.
	names []string
	sizes []float64
}

// checkUnits judges each unit that the file states by the size of the brain's channels in it. It mends
// the scale where the unit cannot be true, and names one that is doubtful.
func (r *Recording) checkUnits(file *foreign.File, columns []column, listed []string) error {
	sizes, err := usualSizes(file, columns)
	if err != nil {
		return err
	}
	var groups []*unitGroup
	judged := 0
	for c, channel := range r.Info.Channels {
		kind, index := montage.KindOf(channel), columns[c].index
		if !kind.IsBiopotential() {
			continue
		}
		g := &unitGroup{stated: file.Channels[index].Unit, listed: listed[index]}
		isSame := func(other *unitGroup) bool {
			return other.stated == g.stated && other.listed == g.listed
		}
		if at := slices.IndexFunc(groups, isSame); at >= 0 {
			g = groups[at]
		} else {
			groups = append(groups, g)
		}
		g.members = append(g.members, c)
		if kind.IsBrain() && sizes[c] > 0 {
			g.names, g.sizes, judged = append(g.names, channel.Name), append(g.sizes, sizes[c]), judged+1
		}
	}
	for _, g := range groups {
		if len(g.names) == 0 {
			continue
		}
		// A few odd channels beside the EEG are other sensors, and training names them if it leaves them
		// out.
		isMain := 2*len(g.names) >= judged
		if r.Info.Channels[g.members[0]].Unit == acquisition.Microvolts {
			factor := r.judgeSize(g, isMain)
			for _, c := range g.members {
				columns[c].scale *= factor
			}
		} else if isMain && g.stated != acquisition.Counts { // of which the reader has warned
			r.warnf("the unit %.20q of %s is not a known voltage: give the true unit in %s",
				g.stated, some(g.names), r.channelTableName())
		}
	}
	return nil
}

// judgeSize returns what the values must be multiplied by.
func (r *Recording) judgeSize(g *unitGroup, isMain bool) (factor float64) {
	const step, mostFactor = 1000, 1e15
	slices.Sort(g.sizes)
	// Of two medians, the one nearer to the usual size.
	size := min(max(usualSize, g.sizes[(len(g.sizes)-1)/2]), g.sizes[len(g.sizes)/2])
	stated := fmt.Sprintf("the unit %.20q", g.stated)
	if montage.IsBlank(g.stated) {
		stated = "no unit"
	}
	scale, _ := montage.MicrovoltsPer(g.stated)
	listedScale, isListed := montage.MicrovoltsPer(g.listed)
	oddness := func(size float64) float64 { return math.Abs(math.Log(size / usualSize)) }
	factor = 1
	switch {
	case isListed && oddness(size*listedScale/scale) < oddness(size):
		factor = listedScale / scale
		r.warnf("the file has %s for %s: %.20q, from the table of channels, fits the signal better "+
			"and is used", stated, some(g.names), g.listed)
		return factor
	case size < impossiblySmall && slices.Max(g.sizes) < 1: // else most are merely unplugged
		for size*factor < 1 && factor < mostFactor {
			factor *= step
		}
	case size > impossiblyLarge && slices.ContainsFunc(g.names, montage.IsScalpSite):
		factor = 1 / scale // microvolts under another name; other signals may well be of some volts
	}
	if factor != 1 {
		r.warnf("with %s, %s would have a size of %.2g µV, which no EEG has: the values are "+
			"multiplied by %g", stated, some(g.names), size, factor)
	} else if size > doubtfullyLarge && isMain {
		r.warnf("with %s, %s would have a size of %.2g µV, too large for EEG: if the electrodes made "+
			"contact, give the true unit in %s", stated, some(g.names), size, r.channelTableName())
	}
	return factor
}

func some(names []string) string {
	const most = 3
	if len(names) > most {
		return fmt.Sprintf("%.120s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return fmt.Sprintf("%.120s", strings.Join(names, ", "))
}

// usualSizes returns 0 for a channel that is mostly flat, or shorter than a second.
func usualSizes(file *foreign.File, columns []column) ([]float64, error) {
	const leastSamples = 32
	seconds, spreads := make([][]float64, len(columns)), make([]spread, len(columns))
	samples, length := 0, max(leastSamples, int(file.RateHz))
	for values, err := range file.Values {
		if err != nil {
			return nil, err
		}
		for sample := range slices.Chunk(values, len(file.Channels)) {
			samples++
			for c, column := range columns {
				s := &spreads[c]
				s.add(sample[column.index] * column.scale)
				if samples%length == 0 {
					seconds[c], *s = append(seconds[c], math.Sqrt(s.squares/float64(length))), spread{}
				}
			}
		}
		if samples >= judgedSeconds*length {
			break
		}
	}
	sizes := make([]float64, len(columns))
	for c := range sizes {
		sizes[c] = stats.Median(seconds[c])
	}
	return sizes, nil
}
