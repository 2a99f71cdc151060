package language

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fovea/internal/testutil/errtest"
	"fovea/paradigm"
)

// sentencesInCode returns the strings of freeuse/words.go, each that has a heading, and each that is
// given to the window, to a catalogue or as a key's label.
func sentencesInCode(t *testing.T) (all []string) {
	hasHeading := regexp.MustCompile(`^[A-Z][a-z ]+\n[A-Z]`)
	takers := []string{"still", "Hold", "Wait", "Busy", "Say", "wait", "tell", "SetStatus", "Translate"}
	var paths []string
	for _, folder := range []string{
		"../paradigm", "control", "display", "freeuse", "session", "setup", "speller", "task",
	} {
		found, _ := filepath.Glob(filepath.Join("..", folder, "*.go"))
		paths = append(paths, found...)
	}
	for _, path := range slices.DeleteFunc(paths,
		func(p string) bool { return strings.HasSuffix(p, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		ast.PreorderStack(file, nil, func(n ast.Node, above []ast.Node) bool {
			literal, _ := n.(*ast.BasicLit)
			if literal == nil || literal.Kind != token.STRING {
				return true
			}
			text, _ := strconv.Unquote(literal.Value)
			isShown := hasHeading.MatchString(text)
			switch parent := above[len(above)-1].(type) {
			case *ast.CallExpr:
				method, _ := parent.Fun.(*ast.SelectorExpr)
				isShown = isShown || method != nil && slices.Contains(takers, method.Sel.Name)
			case *ast.ValueSpec:
				isShown = isShown || filepath.Base(path) == "words.go"
			case *ast.ReturnStmt:
				function, _ := above[1].(*ast.FuncDecl)
				isShown = isShown || function != nil && function.Name.Name == "label"
			}
			if isShown && text != "" {
				all = append(all, text)
			}
			return true
		})
	}
	return all
}

func textsOf(layout *paradigm.Layout) (all []string) {
	for _, page := range layout.AllPages() {
		all = append(all, page.Title)
		for _, t := range page.Targets {
			all = append(all, t.Label, t.Phrase)
		}
	}
	return all
}

func builtIn(t *testing.T, name string) *paradigm.Layout {
	layout, err := paradigm.BuiltIn(name)
	if err != nil {
		t.Fatal(err)
	}
	return layout
}

func TestEverySentenceAndBuiltInLabelIsTranslated(t *testing.T) {
	wanted := sentencesInCode(t)
	for _, sure := range []string{"Paused", "Resume", "Volume", "Checking\nPlease keep still."} {
		if !slices.Contains(wanted, sure) {
			t.Errorf("the search of the code misses %q", sure)
		}
	}
	wanted = append(wanted, "Back", "Menu", "More", "Next", "Previous", "Home", "Board", "Other boards")
	isWord := regexp.MustCompile(`[A-Z][a-z]|[a-z]{2}`)
	for _, name := range paradigm.BuiltInNames() {
		if layout := builtIn(t, name); Base(layout.Language) == "en" {
			wanted = append(wanted,
				slices.DeleteFunc(textsOf(layout), func(s string) bool { return !isWord.MatchString(s) })...)
		}
	}
	var tags []string
	for _, c := range AllBuiltIn() {
		tags = append(tags, c.Tag)
		for _, english := range slices.Compact(slices.Sorted(slices.Values(wanted))) {
			if translated := c.words[english]; translated == "" ||
				strings.Count(translated, "\n") != strings.Count(english, "\n") {
				t.Errorf("assets/languages/%s.txt has %q for %q", c.Tag, translated, english)
			}
		}
		if !strings.Contains(c.Note, "Model-written") || c.Missing() != nil {
			t.Errorf("%s has the note %q, and lacks %q", c.Tag, c.Note, c.Missing())
		}
	}
	if !slices.Equal(tags, []string{"de", "es", "ja", "ru"}) {
		t.Errorf("the catalogues are %q", tags)
	}
}

func TestOnlyFoveasOwnLabelsAreTranslated(t *testing.T) {
	label := func(l *paradigm.Layout, page, id string) string {
		index, _ := l.FindPage(page)
		k, _ := l.PageAt(index).Find(id)
		return l.PageAt(index).Targets[k].Label
	}
	german, home := BuiltIn("de-AT"), builtIn(t, "home")
	home.Targets[0].Label = "Copy" // in place of Write
	copied := german.TranslateLayout("my home", home)
	got := []string{
		copied.Title, label(copied, "home", "write"), label(copied, "home", "call"),
		label(copied, "drive",
			"backward"), label(copied, "computer", "back"), label(copied, "type", "speak"),
		label(home, "home", "call"),
	}
	if want := "Start Copy Rufen Rückwärts Zurück Eingabe Call"; strings.Join(got, " ") != want {
		t.Errorf("a copy of home has %q, want %s", got, want)
	}
	for name, want := range map[string]string{"yes-no": "Ja", "mine.xml": "Yes"} {
		if yes := german.TranslateLayout(name, builtIn(t, "yes-no")).Targets[0]; yes.Label != want ||
			yes.Phrase != want {
			t.Errorf("%s shows %q and says %q, want %s", name, yes.Label, yes.Phrase, want)
		}
	}
}

func TestACopiedCatalogueIsReadAsNotepadSavesIt(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fr.txt")
	text := "\ufeff# Mine\r\n@language=fr\r\nYes =  Oui \r\nNo =\r\n\r\nChecking|Please keep still.\r\n" +
		"\t= Contro\u0302le | 1 + 1 = 2"
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	c, err := Load(path)
	if err != nil {
		t.Fatal(err)
	}
	for english, want := range map[string]string{
		"Yes": "Oui", "No": "No", "Home": "Home", "Checking\nPlease keep still.": "Contrôle\n1 + 1 = 2",
	} {
		if got := c.Translate(english); got != want {
			t.Errorf("%q becomes %q, want %q", english, got, want)
		}
	}
	if missing := c.Missing(); !slices.Contains(missing, "No") || slices.Contains(missing, "Yes") {
		t.Errorf("it is said to lack %q", missing)
	}
}

func TestABadCatalogueNamesItsLine(t *testing.T) {
	for text, want := range map[string]string{
		"Yes = Oui":                                 "names no language",
		"@language = French!":                       "give a code",
		"@language = fr\nYes Oui":                   "line 2 is no translation",
		"@language = fr\nYes = Oui\n\nYes = Si":     "line 4 translates",
		"@language = fr\n{step} of {steps} = {pas}": "line 2 changes what is in braces",
		strings.Repeat("#", MaxBytes+1):             "limit",
	} {
		_, err := Parse(text)
		errtest.Says(t, err, want)
	}
}
