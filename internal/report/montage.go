package report

import (
	"cmp"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fovea/internal/analysis/figures"
)

// site matches a name of the 10-10 system, as amplifiers write them: "Oz", "EEG PO7-Ref".
var site = regexp.MustCompile(`^(?:EEG[ _-]?)?(FP|AF|FC|FT|CP|TP|PO|[NFCTPOI])(Z|10|[1-9])\.*(?:-.*)?$`)

// headRing is the radius of the ring through Fpz, T7 and Oz. That through Nz and Iz has 1.
const headRing = 0.8

// parseSite splits an electrode's name. back counts the rows behind that of Cz.
func parseSite(name string) (row, column string, back float64) {
	match := site.FindStringSubmatch(strings.ToUpper(strings.TrimSpace(name)))
	if match == nil {
		return "", "", 0
	}
	row, column = match[1], match[2]
	if renamed, isOld := map[string][2]string{
		"T3": {"T", "7"}, "T4": {"T", "8"}, "T5": {"P", "7"}, "T6": {"P", "8"},
	}[row+column]; isOld {
		row, column = renamed[0], renamed[1]
	}
	return row, column, map[string]float64{
		"N": -5, "FP": -4, "AF": -3, "F": -2, "FC": -1, "FT": -1, "CP": 1, "TP": 1, "P": 2, "PO": 3,
		"O": 4, "I": 5,
	}[row]
}

// headPlace returns where an electrode lies seen from above, with the nose towards -y and the right
// ear towards +x. Distances from Cz are true along the scalp.
func headPlace(name string) (place point, isKnown bool) {
	row, column, back := parseSite(name)
	if row == "" {
		return place, false
	}
	midline := point{0, back / 5}
	n, err := strconv.Atoi(column)
	if err != nil {
		return midline, !strings.Contains(row, "T")
	}
	side, out := float64(1-2*(n%2)), float64((n+1)/2)
	// Each row meets the ring 18° further back.
	sin, cos := math.Sincos(max(-4, min(4, back)) * math.Pi / 10)
	ring := point{side * cos * headRing, sin * headRing}
	switch end := math.Abs(back); {
	case end == 4 && out == 1:
		return ring, true
	case end >= 4 && out > 1 && out < 5, strings.Contains(row, "T") && out < 4:
		return place, false
	case end == 5 || out == 5:
		return point{ring.x / headRing, ring.y / headRing}, true
	}
	return point{ring.x * out / 4, midline.y + (ring.y-midline.y)*out/4}, true
}

// montage gives each channel a place on a head, or else on a grid. Those that do not belong on the
// head go in rows below it.
type montage struct {
	places []point // on the head
	onHead []figures.Channel
	others []figures.Channel
	// inRows packs the channels in their order on the head, in place of drawing it.
	inRows bool
}

func newMontage(channels []figures.Channel) (m montage) {
	for _, c := range channels {
		if place, isKnown := headPlace(c.Name); isKnown && !slices.Contains(m.places, place) {
			m.places, m.onHead = append(m.places, place), append(m.onHead, c)
		} else {
			m.others = append(m.others, c)
		}
	}
	// Grids and other caps have names such as C1 or F3 too, among many that are no site.
	if len(m.onHead) < 3*len(m.others) {
		return montage{others: channels}
	}
	return m
}

// cell is the room of one channel.
type cell struct {
	figures.Channel
	x, y, width, height float64
}

// arrange draws the head, sets the picture's height and returns cells of at most a size.
func (m montage) arrange(pic *drawing, most point) (cells []cell) {
	columns := min(10, max(4, int(math.Ceil(math.Sqrt(float64(len(m.others)))))))
	size := point{x: pic.Width / float64(columns)}
	size.y = most.y * min(1, size.x/most.x)
	if len(m.onHead) > 0 {
		if m.inRows {
			cells = m.arrangeRows(pic, most)
		} else {
			cells = m.arrangeHead(pic, most)
		}
		size = point{cells[0].width + 2, cells[0].height + 2}
		columns = int(pic.Width / size.x)
	}
	top := pic.Height
	for i, c := range m.others {
		x, y := float64(i%columns)*size.x, top+float64(i/columns)*size.y
		cells, pic.Height = append(cells, cell{c, x + 1, y + 1, size.x - 2, size.y - 2}), y+size.y
	}
	return cells
}

func (m montage) arrangeHead(pic *drawing, most point) (cells []cell) {
	// The head is drawn lower than it is wide when its cells are, which saves room on the page.
	reach := headRing + 0.12
	for _, p := range m.places {
		reach = max(reach, math.Hypot(p.x, p.y)+0.06)
	}
	radius := point{0.46 * pic.Width, 0.46 * pic.Width * min(1, 0.25+most.y/most.x)}
	nose, scale := 0.07*radius.y, point{radius.x / reach, radius.y / reach}
	centre, fit := point{pic.Width / 2, radius.y + nose + 2}, 1.0
	for i, p := range m.places {
		for _, q := range m.places[:i] {
			fit = min(fit, max(math.Abs(p.x-q.x)*scale.x/most.x, math.Abs(p.y-q.y)*scale.y/most.y))
		}
	}
	var outline []point
	for n := range 121 {
		sin, cos := math.Sincos(float64(n) * math.Pi / 60)
		outline = append(outline, point{centre.x + radius.x*sin, centre.y - radius.y*cos})
	}
	pic.path("head", line(outline...)+line(outline[2], point{centre.x, 2}, outline[118]))
	pic.text("soft end", centre.x-radius.x-5, centre.y+4, "L")
	pic.text("soft", centre.x+radius.x+5, centre.y+4, "R")
	pic.path("grid", line(outline[0], outline[60])+line(outline[30], outline[90]))
	pic.Height = centre.y + radius.y + 4
	width, height := fit*most.x-2, fit*most.y-2
	for i, p := range m.places {
		x, y := centre.x+p.x*scale.x, centre.y+p.y*scale.y
		c := cell{m.onHead[i], x - width/2, y - height/2, width, height}
		cells, pic.Height = append(cells, c), max(pic.Height, c.y+height+4)
	}
	return cells
}

// arrangeRows gives each row of the 10-10 system that has a channel a row of cells, which fills
// outwards from the midline.
func (m montage) arrangeRows(pic *drawing, most point) (cells []cell) {
	rows, steps, widest, midline := map[float64][]int{}, make([]float64, len(m.places)), 0.0, 0.5
	for i, c := range m.onHead {
		_, _, back := parseSite(c.Name)
		rows[back] = append(rows[back], i)
		if m.places[i].x == 0 {
			midline = 0
		}
	}
	for _, row := range rows {
		slices.SortFunc(row, func(i, j int) int {
			return cmp.Compare(math.Abs(m.places[i].x), math.Abs(m.places[j].x))
		})
		taken := map[int]float64{}
		for _, i := range row {
			side := cmp.Compare(m.places[i].x, 0)
			taken[side]++
			steps[i] = float64(side) * (taken[side] - midline)
			widest = max(widest, math.Abs(steps[i]))
		}
	}
	width := min(2*most.x, pic.Width/(2*widest+1))
	for _, back := range slices.Sorted(maps.Keys(rows)) {
		for _, i := range rows[back] {
			left := pic.Width/2 + (steps[i]-0.5)*width
			cells = append(cells, cell{m.onHead[i], left + 1, pic.Height + 1, width - 2, most.y - 2})
		}
		pic.Height += most.y
	}
	return cells
}
