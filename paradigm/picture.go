package paradigm

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"fovea/internal/picture"
)

// Picture is shown on a target in place of its icon. It is the data URI of a PNG or JPEG of at most 256
// pixels a side, which is what reading a layout makes of any picture.
type Picture string

// Pictures returns those of all pages, each once.
func (l *Layout) Pictures() (all []Picture) {
	isListed := map[Picture]bool{"": true}
	for _, page := range l.AllPages() {
		for k := range page.Targets {
			if p := page.Targets[k].Picture; !isListed[p] {
				all, isListed[p] = append(all, p), true
			}
		}
	}
	return all
}

// namePictures returns what each target's attribute is to say. A picture is written once, at the end.
func namePictures(all []Picture) map[Picture]string {
	names := map[Picture]string{}
	for i, p := range all {
		names[p] = "#" + strconv.Itoa(i+1)
	}
	return names
}

func (w *xmlWriter) pictureElements(all []Picture) {
	for _, p := range all {
		fmt.Fprintf(w, `  <picture name="%s">`, w.pictures[p][1:])
		xml.Escape(w, []byte(p))
		w.WriteString("</picture>\n")
	}
}

// resolvePictures puts a thumbnail in place of each target's attribute, which is a data URI, a file's
// name, or # and the name of a <picture>.
func resolvePictures(root *element, read func(name string) ([]byte, error)) error {
	named := map[string]string{}
	for _, e := range root.all("picture") {
		name, uri := "#"+e.text("name"), strings.TrimSpace(e.content.String())
		if name == "#" || named[name] != "" || !picture.IsURI(uri) {
			e.fail("needs a name of its own, and a data URI as its text")
		}
		if err := e.finish(); err != nil {
			return err
		}
		named[name] = uri
	}
	var targets []*element
	for _, page := range slices.Concat([]*element{root}, root.all("page")) {
		targets = append(targets, page.all("target")...)
	}
	thumbnails := map[string]string{"": ""}
	var firstUsers []*element
	var files [][]byte
	bytes := 0
	for _, e := range targets {
		given := e.unread["picture"]
		if _, isKnown := thumbnails[given]; isKnown {
			continue
		}
		thumbnails[given] = named[given]
		if picture.IsThumbnail(named[given]) {
			continue
		}
		data, err := pictureFile(given, named, read)
		bytes += len(data)
		if bytes > maxPictureFileBytes {
			err = fmt.Errorf("with it the files are over the limit of %d MiB: make them smaller",
				maxPictureFileBytes>>20)
		}
		if err != nil {
			return e.failOnPicture(err)
		}
		firstUsers, files = append(firstUsers, e), append(files, data)
	}
	for i, result := range picture.Prepare(context.Background(), files) {
		if result.Err != nil {
			return firstUsers[i].failOnPicture(result.Err)
		}
		thumbnails[firstUsers[i].unread["picture"]] = result.URI
	}
	for _, e := range targets {
		e.unread["picture"] = thumbnails[e.unread["picture"]]
	}
	return nil
}

const maxPictureFileBytes = 512 << 20 // of all together

func pictureFile(given string, named map[string]string, read func(name string) ([]byte, error),
) (data []byte, err error) {
	switch {
	case named[given] != "":
		data, err = picture.FromURI(named[given])
	case picture.IsURI(given):
		data, err = picture.FromURI(given)
	case strings.Contains(given, "://"):
		err = errors.New("nothing is fetched from a URL: save it in the layout's folder")
	default:
		if data, err = read(given); err != nil {
			err = fmt.Errorf("it must be a file in the layout's folder of at most %d MiB, a data URI, or # "+
				"and the name of a <picture>", picture.MaxBytes>>20)
		}
	}
	if err != nil {
		return nil, err
	}
	return data, picture.Check(data)
}

func (e *element) failOnPicture(err error) error {
	e.fail("cannot show the picture %.60q: %v", e.unread["picture"], err)
	return e.err
}
