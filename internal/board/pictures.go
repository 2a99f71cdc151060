package board

import (
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"

	"fovea/internal/picture"
	"fovea/paradigm"
)

// pictures gathers the files, each once, so that they can share the room in the layout.
type pictures struct {
	files    [][]byte
	users    [][]*paradigm.Target // of each file
	bySource map[string]int       // a file's name, or a board's and an image's
	bySum    map[[sha256.Size]byte]int
}

// addPicture returns an error only for a damaged archive or an oversized picture.
func (c *converter) addPicture(b *board, button object, t *paradigm.Target) error {
	p, id := &c.pictures, button.text("image_id")
	if id == "" {
		return nil
	}
	if p.bySource == nil {
		p.bySource, p.bySum = map[string]int{}, map[[sha256.Size]byte]int{}
	}
	image := b.images[id]
	uri := image.text("data")
	if uri == "" && picture.IsURI(image.text("url")) {
		uri = image.text("url")
	}
	found, isFile := c.locate(b, "images", image.text("path"), id)
	source := found.name
	if uri != "" {
		source = b.path + "\x00" + id
	} else if !isFile {
		cause := "These buttons' pictures are not in the file, so they show their labels"
		if image.text("url") != "" || image.text("data_url") != "" {
			cause = "These buttons' pictures are on the web, from which nothing is fetched, so they show " +
				"their labels"
		}
		c.notices.add(cause, nameOf(button))
		return nil
	}
	index, isKnown := p.bySource[source]
	if !isKnown {
		data, err := c.pictureData(uri, found, isFile)
		if err != nil {
			return err
		}
		if err := picture.Check(data); errors.Is(err, picture.ErrOversized) {
			return fmt.Errorf("the picture of %.40q on the board %.40q is refused: %w", nameOf(button),
				b.title(), err)
		}
		sum := sha256.Sum256(data)
		if index, isKnown = p.bySum[sum]; !isKnown {
			index, p.files, p.users = len(p.files), append(p.files, data), append(p.users, nil)
		}
		p.bySource[source], p.bySum[sum] = index, index
	}
	p.users[index] = append(p.users[index], t)
	return nil
}

// pictureData prefers the data URI, as the specification asks. A damaged one gives no data.
func (c *converter) pictureData(uri string, from file, isFile bool) ([]byte, error) {
	if !picture.IsURI(uri) {
		uri = "data:;base64," + uri
	}
	if data, _ := picture.FromURI(uri); len(data) > 0 || !isFile {
		return data, nil
	}
	return c.read(from)
}

func (p *pictures) finish(ctx context.Context, n *notices) {
	for i, result := range picture.Prepare(ctx, p.files) {
		for _, t := range p.users[i] {
			t.Picture = paradigm.Picture(result.URI)
			if result.Err != nil {
				n.add("A label stands in for the picture where "+cut(tidy(result.Err.Error()), 200),
					cmp.Or(t.Label, t.Phrase, t.ID))
			}
		}
	}
}
