package board_test

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/base64"
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"slices"
	"strings"
	"testing"

	"fovea/internal/board"
	"fovea/internal/picture"
	"fovea/paradigm"
)

var red, blue = color.RGBA{255, 0, 0, 255}, color.RGBA{0, 0, 255, 255}

func square(c color.RGBA) string {
	pixels := image.NewRGBA(image.Rect(0, 0, 8, 8))
	draw.Draw(pixels, pixels.Rect, image.NewUniform(c), image.Point{}, draw.Src)
	var out bytes.Buffer
	_ = png.Encode(&out, pixels)
	return out.String()
}

func uriOf(data string) string {
	return "data:image/jpeg;base64," + base64.StdEncoding.EncodeToString([]byte(data)) // the wrong type
}

// archive takes names and contents in turn.
func archive(entries ...string) string {
	var out bytes.Buffer
	w := zip.NewWriter(&out)
	for entry := range slices.Chunk(entries, 2) {
		method := zip.Store
		if len(entry[1]) > 1<<20 {
			method = zip.Deflate
		}
		file, _ := w.CreateHeader(&zip.FileHeader{Name: entry[0], Method: method})
		_, _ = file.Write([]byte(entry[1]))
	}
	_ = w.Close()
	return out.String()
}

// full is a board whose buttons are labelled with their row and column.
func full(rows, columns int) string {
	var buttons, order []string
	for r := range rows {
		var row []string
		for c := range columns {
			buttons = append(buttons, fmt.Sprintf(`{"id":%d,"label":"%d.%d"}`, r*columns+c, r, c))
			row = append(row, fmt.Sprint(r*columns+c))
		}
		order = append(order, "["+strings.Join(row, ",")+"]")
	}
	return fmt.Sprintf(`{"buttons":[%s],"grid":{"order":[%s]}}`, strings.Join(buttons, ","),
		strings.Join(order, ","))
}

func read(t *testing.T, file string, o board.Options) (_ *paradigm.Layout, notices string) {
	t.Helper()
	layout, all, err := board.Read(t.Context(), []byte(file), o)
	if err != nil {
		t.Fatal(err)
	}
	checkPromises(t, layout, cmp.Or(o.MostTargets, board.DefaultTargets))
	return layout, strings.Join(all, "\n")
}

// checkPromises holds for any layout made of boards.
func checkPromises(t *testing.T, layout *paradigm.Layout, most int) {
	t.Helper()
	calls := func(index int) bool {
		return slices.ContainsFunc(layout.PageAt(index).Targets, func(t paradigm.Target) bool {
			return t.Does == paradigm.Call
		})
	}
	toCall := layout.StepsTo(calls)
	fromFirst := reachable(layout)
	for index, page := range layout.AllPages() {
		name := layout.PageName(index)
		if toCall[index] < 0 || toCall[index] > 1 {
			t.Errorf("Call is %d choices from the page %s", toCall[index]+1, name)
		}
		if page.Board != "" && (len(page.Targets) > most || page.Keys || !fromFirst[name]) {
			t.Errorf("the page %s has %d targets, sends keys, or cannot be reached", name, len(page.Targets))
		}
	}
	viewing := paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 60}
	if err := cmp.Or(layout.CheckOverlap(viewing), layout.CheckCodes()); err != nil {
		t.Error(err)
	}
}

func reachable(layout *paradigm.Layout) map[string]bool {
	seen := map[string]bool{paradigm.FirstPage: true}
	for queue := []int{0}; len(queue) > 0; queue = queue[1:] {
		for _, t := range layout.PageAt(queue[0]).Targets {
			if to, found := layout.FindPage(t.Opens); found && !seen[t.Opens] {
				seen[t.Opens], queue = true, append(queue, to)
			}
		}
	}
	return seen
}

func buttonsOf(page *paradigm.Layout) []paradigm.Target {
	return slices.DeleteFunc(slices.Clone(page.Targets), func(t paradigm.Target) bool {
		return t.Place == paradigm.Place{}
	})
}

// drawn gives the labels as they lie on the screen, with a dot where a row has none in a column.
func drawn(page *paradigm.Layout) string {
	var xs, ys []float64
	labels := map[paradigm.Point]string{}
	for _, t := range buttonsOf(page) {
		xs, ys, labels[t.Centre] = append(xs, t.Centre.X), append(ys, t.Centre.Y), t.Label
	}
	slices.Sort(xs)
	slices.Sort(ys)
	xs = slices.Compact(xs)
	var rows []string
	for _, y := range slices.Compact(ys) {
		var row []string
		for _, x := range xs {
			row = append(row, cmp.Or(labels[paradigm.Point{X: x, Y: y}], "."))
		}
		rows = append(rows, strings.Join(row, " "))
	}
	return strings.Join(rows, " / ")
}

func labelled(t *testing.T, layout *paradigm.Layout, label string) paradigm.Target {
	t.Helper()
	for _, page := range layout.AllPages() {
		for _, target := range buttonsOf(page) {
			if target.Label == label {
				return target
			}
		}
	}
	t.Fatalf("no button is labelled %q", label)
	return paradigm.Target{}
}

// colourOf is the zero colour for no picture.
func colourOf(t paradigm.Target) color.RGBA {
	pixels, err := picture.Draw(string(t.Picture), image.Pt(8, 8))
	if err != nil {
		return color.RGBA{}
	}
	return pixels.RGBAAt(4, 4)
}
