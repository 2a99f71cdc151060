package paradigm

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"

	"fovea/assets"
	"fovea/internal/textfile"
)

// MaxLayoutBytes is the size of the largest layout that is read.
const MaxLayoutBytes = 4 << 20

const (
	layoutVersion = 1
	maxTargets    = 1024 // with the fillers
	// maxLayoutBits keeps a layout within MaxLayoutBytes when each target is written with its code.
	maxLayoutBits = MaxLayoutBytes / 2
)

// BuiltInNames lists the layouts that are built into the program.
func BuiltInNames() []string {
	paths, _ := fs.Glob(assets.Layouts, "layouts/*.xml") // fails only on a malformed pattern
	for i, path := range paths {
		paths[i] = strings.TrimSuffix(strings.TrimPrefix(path, "layouts/"), ".xml")
	}
	slices.Sort(paths)
	return paths
}

// BuiltIn returns the built-in layout of this name.
func BuiltIn(name string) (*Layout, error) {
	data, err := assets.Layouts.ReadFile("layouts/" + name + ".xml")
	if err != nil {
		return nil, fmt.Errorf("no built-in layout is called %q: there is %s",
			name, strings.Join(BuiltInNames(), ", "))
	}
	return ParseLayout(data)
}

// ParseLayout reads a layout's XML, in any common text encoding. An error names the line.
func ParseLayout(data []byte) (*Layout, error) {
	if len(data) > MaxLayoutBytes {
		return nil, fmt.Errorf("the layout is larger than the limit of %d MiB: is it the right file?",
			MaxLayoutBytes>>20)
	}
	text, err := textfile.Decode(data, declaredEncoding(data))
	if err != nil {
		return nil, err
	}
	root, children, err := readElements(text)
	if err != nil {
		return nil, err
	}
	layout := parseHeader(root)
	usual := parseLook(root, look{contrast: 1, opacity: 1})
	if err := root.finish(); err != nil {
		return nil, err
	}
	targets, codes, err := sortChildren(children)
	if err != nil {
		return nil, err
	}
	flickering, bits := map[flicker]string{}, 0
	for k, e := range targets {
		target := parseTarget(e, usual)
		parseFlicker(e, &target, layout.Paradigm, codes, k)
		if _, isTaken := layout.Find(target.ID); isTaken {
			e.fail("has the id %q a second time: give each target its own", target.ID)
		}
		checkDistinct(e, &target, flickering)
		checkPhase(e, &target, layout.Targets)
		bits += len(target.Code)
		if bits > maxLayoutBits {
			e.fail("takes the targets' codes over the limit of %d bits in all: shorten them", maxLayoutBits)
		}
		if err := e.finish(); err != nil {
			return nil, err
		}
		layout.Targets = append(layout.Targets, target)
	}
	if _, found := layout.Find(layout.Reference); layout.Reference != "" && !found {
		root.fail("has the reference %.40q, which is no target's id", layout.Reference)
	}
	for _, e := range children {
		if e.name == "filler" {
			layout.Fillers = append(layout.Fillers, parseFiller(e, layout))
			root.err = cmp.Or(root.err, e.finish())
		}
	}
	if root.err != nil {
		return nil, root.err
	}
	return layout, nil
}

func declaredEncoding(data []byte) encoding.Encoding {
	declaration := regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([^"']+)`)
	match := declaration.FindSubmatch(data)
	if match == nil || strings.HasPrefix(strings.ToLower(string(match[1])), "utf") {
		return nil
	}
	declared, _ := htmlindex.Get(string(match[1])) // nil when unknown, which asks for the default
	return declared
}

// readElements returns the root and the elements in it. A layout goes no deeper.
func readElements(text string) (root *element, children []*element, err error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) {
		return decoded, nil
	}
	var code *element
	for depth, shapes := 0, 0; ; {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		var syntax *xml.SyntaxError
		switch {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, nil, errors.New("there is no <layout> element: is it the right file?")
		case errors.Is(err, io.EOF):
			return root, children, nil
		case errors.As(err, &syntax):
			return nil, nil, fmt.Errorf("line %d: not well-formed XML: %.200s", syntax.Line, syntax.Msg)
		case err != nil:
			return nil, nil, fmt.Errorf("line %d: %.200s", line, err.Error())
		}
		switch token := token.(type) {
		case xml.StartElement:
			switch e := newElement(token, line); {
			case root == nil && e.name == "layout":
				root = e
			case depth != 1 || e.name != "target" && e.name != "code" && e.name != "filler":
				return nil, nil, fmt.Errorf("line %d: <%.40s> does not belong here: a file has one "+
					"<layout>, which holds <code>, <target> and <filler>", line, e.name)
			case e.name == "code" && code != nil:
				e.fail("comes a second time: for several codes, give each target a code attribute")
				return nil, nil, e.err
			case e.name == "code":
				code, children = e, append(children, e)
			case shapes == maxTargets:
				return nil, nil, fmt.Errorf("line %d: over the limit of %d targets and fillers: "+
					"remove some", line, maxTargets)
			default:
				shapes, children = shapes+1, append(children, e)
			}
			depth++
		case xml.EndElement:
			depth--
		case xml.CharData:
			if depth == 2 {
				children[len(children)-1].content.Write(token)
			} else if stray := strings.TrimSpace(string(token)); depth == 1 && stray != "" {
				line += strings.Count(string(token[:strings.Index(string(token), stray)]), "\n")
				return nil, nil, fmt.Errorf("line %d: %.40q is outside any element: add the missing "+
					"<, or put a remark between <!-- and -->", line, stray)
			}
		}
	}
}

func parseHeader(e *element) *Layout {
	if version := e.whole("version", layoutVersion, 1, 1e6); version > layoutVersion {
		e.fail("has version %d, and this Fovea reads up to %d: upgrade Fovea", version, layoutVersion)
	}
	l := &Layout{
		Paradigm: choice(e, "paradigm", CVEP, CVEP, SSVEP, P300), Reference: e.text("reference"),
		Patch: choice(e, "patch", "", TopLeft, TopRight, BottomLeft, BottomRight),
		Study: choice(e, "study", "", Kapeller2014, Kapeller2013, Brunner2011, Bin2011, Grigoryan2019),
	}
	l.Description = e.text("description")
	rate := 60.0
	if l.Paradigm == P300 {
		rate, l.FlashFrames = 16, e.whole("flash-frames", 2, 1, 100)
	}
	l.BitRate = e.number("bit-rate", rate, 1, 1000)
	return l
}

// sharedCodes is what the layout's <code> stands for: nothing, one code, or one for each target.
type sharedCodes []Code

func (c sharedCodes) forTarget(k int, e *element) Code {
	switch {
	case len(c) == 0:
		return nil
	case len(c) == 1:
		return c[0]
	case k >= len(c):
		e.fail("is one too many for a family of %d codes: choose a greater length", len(c))
		return nil
	}
	return c[k]
}

func sortChildren(children []*element) (targets []*element, codes sharedCodes, err error) {
	isNoTarget := func(e *element) bool { return e.name != "target" }
	targets = slices.DeleteFunc(slices.Clone(children), isNoTarget)
	if len(targets) == 0 {
		return nil, nil, errors.New("the layout has no <target>: add at least one")
	}
	for _, e := range children {
		if e.name != "code" {
			continue
		}
		codes = parseCodes(e, len(targets))
		if err := e.finish(); err != nil {
			return nil, nil, err
		}
	}
	return targets, codes, nil
}

func parseCodes(e *element, targets int) sharedCodes {
	bits := strings.TrimSpace(e.content.String())
	if bits != "" {
		if e.has("family") || e.has("length") {
			e.fail("has both bits and a family or length: keep one of the two")
		}
		return sharedCodes{e.code(bits)}
	}
	family := choice(e, "family", "m-sequence", "m-sequence", "gold", "modulated-gold", "burst")
	if family == "burst" {
		return parseBursts(e, targets)
	}
	length := e.whole("length", 63, 1, maxCodeBits)
	codes, err := sharedCodes{nil}, error(nil)
	if family == "m-sequence" {
		codes[0], err = MSequence(length)
	} else {
		codes, err = GoldCodes(length)
	}
	if err != nil {
		e.fail("has a wrong length: %v", err)
	}
	if family == "modulated-gold" {
		for i := range codes {
			codes[i] = codes[i].Modulated()
		}
	}
	return codes
}

func parseBursts(e *element, targets int) sharedCodes {
	if length := e.whole("length", burstCycleBits, 1, maxCodeBits); length != burstCycleBits {
		e.fail("has a wrong length: a burst code has %d bits, so leave it out", burstCycleBits)
	}
	codes, err := BurstCodes(targets)
	if err != nil {
		e.fail("has too many targets: %v: use fewer, or the family gold", err)
	}
	return codes
}
