package board

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"net/url"
	"path"
	"strings"
)

// board is one .obf.
type board struct {
	object
	path string
	err  error // why it cannot be used

	page   string // the name of its first, once it has been reached
	parent *board // from which it was first reached
	images map[string]object
}

func (b *board) title() string { return cmp.Or(tidy(b.text("name")), tidy(path.Base(b.path))) }

// set is the boards that can link to each other.
type set struct {
	files
	language string
	manifest object
	top      string // the manifest's folder, from which paths count
	loaded   map[string]*board
	listed   []*board          // all of an archive's, in its order
	known    map[string]*board // by their ids and addresses
	values   int
	notices  notices
}

func (s *set) readObject(from file) (object, error) {
	data, err := s.read(from)
	if err != nil {
		return nil, err
	}
	decoded, err := decodeObject(data, &s.values)
	if err != nil {
		return nil, fmt.Errorf("in %.80q, %w", from.name, err)
	}
	return decoded, nil
}

func (s *set) load(from file) *board {
	if b, isLoaded := s.loaded[from.name]; isLoaded {
		return b
	}
	b := &board{path: from.name, images: map[string]object{}}
	s.loaded[from.name] = b
	b.object, b.err = s.readObject(from)
	if _, hasButtons := b.object["buttons"]; b.err == nil && !hasButtons && b.text("format") == "" {
		b.err = fmt.Errorf("%.80q has no buttons, so it is not in the Open Board Format: export it as that",
			from.name)
	}
	for _, image := range b.items("images") {
		b.images[image.text("id")] = image
	}
	for _, field := range linkFields {
		if key := field + " " + b.text(field); b.text(field) != "" && s.known[key] == nil {
			s.known[key] = b
		}
	}
	return b
}

// linkFields name a board both in itself and in a link to it.
var linkFields = [...]string{"id", "data_url", "url"}

// openArchive returns the root board.
func (s *set) openArchive(from io.ReaderAt, size int64) (_ *board, err error) {
	var names []string
	if s.find, names, err = inArchive(from, size); err != nil {
		return nil, err
	}
	if err := s.readManifest(names); err != nil {
		return nil, err
	}
	for _, name := range names {
		if found, _ := s.find(name); strings.EqualFold(path.Ext(name), ".obf") && s.loaded[name] == nil {
			s.listed = append(s.listed, s.load(found))
		}
	}
	if named := s.manifest.text("root"); named != "" {
		root := s.linked(&board{}, object{"path": named, "id": named})
		if root == nil {
			return nil, fmt.Errorf("the archive lacks its first board, %.80q: export it again", named)
		}
		return root, root.err
	}
	if len(s.listed) == 0 {
		return nil, errors.New("the archive holds no .obf file: export the boards in the Open Board Format")
	}
	root := s.likeliestRoot()
	if len(s.listed) > 1 {
		s.notices.add("The archive names no first board, so this one is taken", root.title())
	}
	return root, root.err
}

// readManifest takes the one nearest to the top, since a folder that is zipped by hand lies inside.
func (s *set) readManifest(names []string) (err error) {
	nearest := ""
	for _, name := range names {
		if strings.EqualFold(path.Base(name),
			"manifest.json") && (nearest == "" || len(name) < len(nearest)) {
			nearest = name
		}
	}
	if found, isThere := s.first(nearest); isThere {
		s.top = path.Dir(nearest)
		s.manifest, err = s.readObject(found)
	}
	return err
}

// likeliestRoot prefers a board to which none links, and then the one that links to the most.
func (s *set) likeliestRoot() (root *board) {
	isLinked, links := map[*board]bool{}, map[*board]int{}
	for _, b := range s.listed {
		for _, button := range b.items("buttons") {
			if to := s.linked(b, button.object("load_board")); to != nil && to != b {
				isLinked[to], links[b] = true, links[b]+1
			}
		}
	}
	score := func(b *board) int {
		if !isLinked[b] && links[b] > 0 {
			return maxValues + links[b]
		}
		return links[b]
	}
	for _, b := range s.listed {
		if root == nil || score(b) > score(root) {
			root = b
		}
	}
	return root
}

// locate finds what a board names by a path, or else what the manifest has for an id.
func (s *set) locate(from *board, kind, name, id string) (_ file, found bool) {
	folder, listed := path.Dir(from.path), s.manifest.object("paths").object(kind).text(id)
	if max(len(name), len(listed)) > maxPathBytes {
		return file{}, false
	}
	unescaped, _ := url.PathUnescape(name)
	for _, name := range []string{name, unescaped, listed} {
		if name == "" {
			continue
		}
		// Paths should count from the manifest. Some count from the board, and in Cboard's from images.
		// An unpacked board lies in the very folder that its links name.
		if found, isThere := s.first(s.top+"/"+name, folder+"/"+name, s.top+"/"+kind+"/"+name,
			path.Dir(folder)+"/"+name, folder+"/"+strings.TrimPrefix(name, kind+"/")); isThere {
			return found, true
		}
	}
	return file{}, false
}

// linked returns the board that a load_board means, or nil.
func (s *set) linked(from *board, link object) *board {
	if found, isThere := s.locate(from, "boards", link.text("path"), link.text("id")); isThere {
		return s.load(found)
	}
	for _, field := range linkFields {
		if b := s.known[field+" "+link.text(field)]; b != nil {
			return b
		}
	}
	return nil
}
