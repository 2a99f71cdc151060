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
	"golang.org/x/text/language"

	"fovea/assets"
	"fovea/internal/textfile"
)

// MaxLayoutBytes is the size of the largest layout that is read.
const MaxLayoutBytes = 24 << 20

const (
	layoutVersion = 2
	maxTargets    = 1024 // on a page, with the fillers
	// maxLayoutBits keeps a layout within MaxLayoutBytes when each target is written with its code.
	maxLayoutBits = 2 << 20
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
	data, err := readBuiltIn(name)
	if err != nil {
		return nil, err
	}
	return ParseLayout(data)
}

func readBuiltIn(name string) ([]byte, error) {
	data, err := assets.Layouts.ReadFile("layouts/" + name + ".xml")
	if err != nil {
		return nil, fmt.Errorf("no built-in layout is called %q: there is %s",
			name, strings.Join(BuiltInNames(), ", "))
	}
	return data, nil
}

// ParseLayout reads a layout's XML, in any common text encoding. An error names the line. Its targets
// may open its own pages and built-in layouts.
func ParseLayout(data []byte) (*Layout, error) {
	return ParseLinkedLayout("", data, func(string) ([]byte, error) {
		return nil, errors.New("that is no page of this layout, and no built-in one: correct the name")
	})
}

// ParseLinkedLayout is [ParseLayout] for a layout whose targets may also open other files, which read
// returns by their names. They become its pages, and may open it by its own name.
func ParseLinkedLayout(name string, data []byte, read func(name string) ([]byte, error),
) (*Layout, error) {
	readAny := func(opened string) ([]byte, error) {
		if slices.Contains(BuiltInNames(), opened) {
			return readBuiltIn(opened)
		}
		return read(opened)
	}
	layout, err := parseWithKeyboard(data, readAny)
	if err != nil {
		return nil, err
	}
	if err = cmp.Or(layout.addOpened(name, readAny), layout.checkPages()); err != nil {
		return nil, err
	}
	return layout, nil
}

// parseWithKeyboard reads a layout's own pages, and those of the keyboard that it names.
func parseWithKeyboard(data []byte, read func(name string) ([]byte, error)) (*Layout, error) {
	layout, name, err := parseOwn(data, read)
	if err != nil || name == "" {
		return layout, err
	}
	var keyboard *Layout
	if data, err = read(name); err == nil {
		keyboard, _, err = parseOwn(data, read)
	}
	if err == nil {
		err = layout.takeKeyboard(keyboard)
	}
	if err != nil {
		return nil, fmt.Errorf("the keyboard %.40q: %w", name, err)
	}
	return layout, nil
}

func parseOwn(data []byte, read func(name string) ([]byte, error),
) (_ *Layout, keyboard string, _ error) {
	if len(data) > MaxLayoutBytes {
		return nil, "", fmt.Errorf("the layout is larger than the limit of %d MiB: is it the right file?",
			MaxLayoutBytes>>20)
	}
	text, err := textfile.Decode(data, declaredEncoding(data))
	if err != nil {
		return nil, "", err
	}
	root, err := readElements(text)
	if err != nil {
		return nil, "", err
	}
	if err := resolvePictures(root, read); err != nil {
		return nil, "", err
	}
	keyboard = root.text("keyboard")
	layout, err := parsePages(root)
	return layout, keyboard, err
}

// parseTargets reads a page's targets and fillers, and adds the length of their codes to bits.
func parseTargets(from *element, page *Layout, usual look, codes sharedCodes, bits *int) error {
	targets, flickering := from.all("target"), map[flicker]string{}
	if len(targets) == 0 && from.name == "page" {
		from.fail("has no <target>: add at least one")
	} else if len(targets) == 0 {
		return errors.New("the layout has no <target>: add at least one")
	}
	isKeyboard := slices.ContainsFunc(targets, func(e *element) bool { return e.unread["key"] != "" })
	for k, e := range targets {
		target := parseTarget(e, usual, isKeyboard)
		parseFlicker(e, &target, page.Paradigm, codes, k)
		if _, isTaken := page.Find(target.ID); isTaken {
			e.fail("has the id %q a second time: give each target its own", target.ID)
		}
		checkDistinct(e, &target, flickering)
		checkPhase(e, &target, page.Targets)
		*bits += len(target.Code)
		if *bits > maxLayoutBits {
			e.fail("takes the targets' codes over the limit of %d bits in all: shorten them", maxLayoutBits)
		}
		if err := e.finish(); err != nil {
			return err
		}
		page.Targets = append(page.Targets, target)
	}
	if _, found := page.Find(page.Reference); page.Reference != "" && !found {
		from.fail("has the reference %.40q, which is no target's id", page.Reference)
	}
	page.Keys = page.Keys || page.needsKeys()
	if err := page.checkGrid(); err != nil {
		from.fail("has a wrong grid: %v", err)
	}
	for _, e := range from.all("filler") {
		page.Fillers = append(page.Fillers, parseFiller(e, page))
		from.err = cmp.Or(from.err, e.finish())
	}
	return from.err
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

// readElements returns the root, with the elements in it.
func readElements(text string) (root *element, _ error) {
	decoder := xml.NewDecoder(strings.NewReader(text))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) {
		return decoded, nil
	}
	for open := []*element(nil); ; {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		var syntax *xml.SyntaxError
		switch {
		case errors.Is(err, io.EOF) && root == nil:
			return nil, errors.New("there is no <layout> element: is it the right file?")
		case errors.Is(err, io.EOF):
			return root, nil
		case errors.As(err, &syntax):
			return nil, fmt.Errorf("line %d: not well-formed XML: %.200s", syntax.Line, syntax.Msg)
		case err != nil:
			return nil, fmt.Errorf("line %d: %.200s", line, err.Error())
		}
		switch token := token.(type) {
		case xml.StartElement:
			e := newElement(token, line)
			if root == nil && e.name == "layout" {
				root = e
			} else if err := addChild(open, e); err != nil {
				return nil, err
			}
			open = append(open, e)
		case xml.EndElement:
			ended := open[len(open)-1]
			open = open[:len(open)-1]
			if ended.name == "keys" {
				if err := expandKeys(ended, open); err != nil {
					return nil, err
				}
			}
		case xml.CharData:
			stray := strings.TrimSpace(string(token))
			if len(open) > 0 && !open[len(open)-1].isPage() {
				open[len(open)-1].content.Write(token)
			} else if len(open) > 0 && stray != "" {
				line += strings.Count(string(token[:strings.Index(string(token), stray)]), "\n")
				return nil, fmt.Errorf("line %d: %.40q is outside any element: add the missing "+
					"<, or put a remark between <!-- and -->", line, stray)
			}
		}
	}
}

// addChild puts an element into the last of those that are open.
func addChild(open []*element, e *element) error {
	isShape := e.name == "target" || e.name == "filler"
	isKnown := isShape || slices.Contains([]string{"code", "keys", "gap"}, e.name) ||
		(e.name == "page" || e.name == "picture") && len(open) == 1
	if len(open) == 0 || !open[len(open)-1].isPage() || !isKnown {
		return fmt.Errorf("line %d: <%.40s> does not belong here: a file has one <layout>, which holds "+
			"<code>, <target>, <keys>, <gap> and <filler>, and each further <page> with its own", e.line,
			e.name)
	}
	parent := open[len(open)-1]
	switch {
	case e.name == "code" && len(parent.all("code")) > 0:
		e.fail("comes a second time: for several codes, give each target a code attribute")
		return e.err
	case isShape && len(parent.all("target"))+len(parent.all("filler")) == maxTargets:
		return fmt.Errorf("line %d: over the limit of %d targets and fillers: remove some", e.line,
			maxTargets)
	case e.name == "page" && len(parent.all("page")) == maxPages:
		return fmt.Errorf("line %d: over the limit of %d pages: remove some", e.line, maxPages)
	}
	parent.add(e)
	return nil
}

func parseHeader(e *element) *Layout {
	if version := e.whole("version", 1, 1, 1e6); version > layoutVersion {
		e.fail("has version %d, and this Fovea reads up to %d: upgrade Fovea", version, layoutVersion)
	}
	l := &Layout{
		Paradigm: choice(e, "paradigm", CVEP, CVEP, SSVEP, P300), Reference: e.text("reference"),
		Patch: choice(e, "patch", "", TopLeft, TopRight, BottomLeft, BottomRight),
		Study: choice(e, "study", "", Kapeller2014, Kapeller2013, Brunner2011, Bin2011, Grigoryan2019),
	}
	l.Description, l.Language = e.text("description"), e.text("language")
	if _, err := language.Parse(l.Language); err != nil && l.Language != "" {
		e.fail("has the language %.40q: give a code such as en, de or pt-BR", l.Language)
	}
	l.SplitFor = e.whole("split-for", 0, 1, maxTargets)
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

// codesOf returns a page's own codes for so many targets, or else the layout's.
func codesOf(page *element, targets int, shared sharedCodes) (sharedCodes, error) {
	own := page.all("code")
	if len(own) == 0 || targets == 0 {
		return shared, nil
	}
	return parseCodes(own[0], targets), own[0].finish()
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
