package decode

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// cycle is one pass of the code in a take. It starts and ends between samples.
type cycle struct {
	*take
	from, to float64
}

// findCycles returns the whole cycles of a code of so many bits that were watched.
func findCycles(takes []*take, codeBits int) []cycle {
	var cycles []cycle
	for _, t := range takes {
		for _, s := range t.spans(watching, 1) {
			start := math.NaN()
			for i := s.from + 1; i < s.to; i++ {
				before, after := t.bits[i-1]/float64(codeBits), t.bits[i]/float64(codeBits)
				if whole := math.Floor(after); before < whole {
					at := float64(i-1) + (whole-before)/(after-before)
					if !math.IsNaN(start) {
						cycles = append(cycles, cycle{t, start, at})
					}
					start = at
				}
			}
		}
	}
	return cycles
}

// epoch fills a row for each channel with the cycle at evenly spaced points, less its mean.
func (c cycle) epoch(into *mat.Dense) {
	_, points := into.Dims()
	for channel, values := range c.signal {
		row := into.RawRowView(channel)
		for p := range row {
			whole, part := math.Modf(c.from + (c.to-c.from)*float64(p)/float64(points))
			row[p] = values[int(whole)]*(1-part) + values[int(whole)+1]*part
		}
		floats.AddConst(-floats.Sum(row)/float64(points), row)
	}
}

// epochSums holds what a template and its filters are computed from.
type epochSums struct {
	sum, products *mat.Dense // of the epochs, and of each one's channels with each other
	count         float64
}

func sumEpochs(cycles []cycle, points int) epochSums {
	channels := len(cycles[0].signal)
	s := epochSums{
		mat.NewDense(channels, points, nil), mat.NewDense(channels, channels, nil), float64(len(cycles)),
	}
	epoch := mat.NewDense(channels, points, nil)
	for _, c := range cycles {
		c.epoch(epoch)
		s.sum.Add(s.sum, epoch)
		for i := range channels {
			for j := range i + 1 {
				sum := s.products.At(i, j) + floats.Dot(epoch.RawRowView(i), epoch.RawRowView(j))
				s.products.Set(i, j, sum)
				s.products.Set(j, i, sum)
			}
		}
	}
	return s
}

func (s epochSums) without(part epochSums) epochSums {
	rest := epochSums{&mat.Dense{}, &mat.Dense{}, s.count - part.count}
	rest.sum.Sub(s.sum, part.sum)
	rest.products.Sub(s.products, part.products)
	return rest
}

// filters runs CCA between the epochs and their average, repeated. It returns the signal's spatial
// filter, and the average through its own.
func (s epochSums) filters() (spatial, template []float64, _ error) {
	// The epochs' products with the repeated average equal its products with itself.
	average := product(s.sum, s.sum.T())
	average.Scale(1/s.count, average)
	x, y, _, err := canonical(ridged(s.products, 1e-6), ridged(average, 1e-6), average, 1)
	if err != nil {
		return nil, nil, err
	}
	template = mat.Row(nil, 0, product(y.T(), s.sum))
	floats.Scale(1/s.count, template)
	return mat.Col(nil, 0, x), template, nil
}
