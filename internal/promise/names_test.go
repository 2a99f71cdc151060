package promise

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"strings"
	"testing"
)

// exportedNames describes each exported name of the public packages in a line.
func exportedNames(t *testing.T) (lines []string) {
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case path != root && entry.IsDir() && isPrivate(entry.Name()):
			return filepath.SkipDir
		case strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go"):
			lines = append(lines, namesIn(t, path)...)
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	// render.Clock is this type under another name.
	for _, line := range namesIn(t, root+"/internal/blank/clock.go") {
		if method, isClocks := strings.CutPrefix(line, "blank (*Clock)"); isClocks {
			lines = append(lines, "render (*Clock)"+method)
		}
	}
	return lines
}

func isPrivate(folder string) bool {
	return folder == "internal" || folder == "testdata" || folder == "build" || folder[0] == '.'
}

func namesIn(t *testing.T, path string) (lines []string) {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
	if err != nil {
		t.Fatal(err)
	}
	if file.Name.Name == "main" || !ast.FileExports(file) {
		return nil
	}
	note := func(words ...string) { lines = append(lines, file.Name.Name+" "+strings.Join(words, " ")) }
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncDecl:
			if receiver := typesOf(node.Recv); node.Recv == nil {
				note(node.Name.Name + signature(node.Type))
			} else if ast.IsExported(strings.Trim(receiver, "(*)")) {
				note(receiver + "." + node.Name.Name + signature(node.Type))
			}
		case *ast.ValueSpec:
			for _, name := range node.Names {
				note(name.Name)
			}
		case *ast.TypeSpec:
			noteType(node, note)
		default:
			return true
		}
		return false
	})
	return lines
}

func noteType(spec *ast.TypeSpec, note func(...string)) {
	switch kind := spec.Type.(type) {
	case *ast.StructType:
		note("type", spec.Name.Name, "struct")
		for _, field := range kind.Fields.List {
			for _, name := range field.Names {
				note(spec.Name.Name+"."+name.Name, types.ExprString(field.Type))
			}
		}
	default: // an interface stands whole, since a new method would break those who implement it
		note("type", spec.Name.Name, types.ExprString(kind))
	}
}

func signature(f *ast.FuncType) string {
	return strings.TrimSuffix(typesOf(f.Params)+" "+typesOf(f.Results), " ()")
}

// typesOf leaves out the parameters' names, which are free to change.
func typesOf(list *ast.FieldList) string {
	var all []string
	for i := 0; list != nil && i < len(list.List); i++ {
		for range max(1, len(list.List[i].Names)) {
			all = append(all, types.ExprString(list.List[i].Type))
		}
	}
	return "(" + strings.Join(all, ", ") + ")"
}
