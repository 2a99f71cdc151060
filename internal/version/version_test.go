package version

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"fovea/internal/testutil/slow"
)

// The stand-in for Fovea has the real Makefile and this package, and only prints its commit.
var standIn = map[string]string{
	"go.mod":                        "module fovea\n\ngo 1.26\n",
	".gitignore":                    "/fovea\n",
	"scripts/setup.sh":              "",
	"internal/version/archived.txt": "$Format:%H$\n",
	"main.go": `package main
		import "fovea/internal/version"
		func main() { print(version.Commit()) }`,
}

func shell(t *testing.T, folder, script string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), "sh", "-ec", script)
	command.Dir = folder
	for _, variable := range os.Environ() {
		// A hook's GIT_DIR would lead to the real repository, and make would pass on its own settings.
		if !strings.HasPrefix(variable, "GIT_") && !strings.HasPrefix(variable, "MAKE") {
			command.Env = append(command.Env, variable)
		}
	}
	command.Env = append(command.Env, "GIT_CONFIG_GLOBAL="+os.DevNull, "GOFLAGS=-buildvcs=auto")
	output, err := command.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", script, err, output)
	}
	return strings.TrimSpace(string(output))
}

func TestEveryWayOfBuildingNamesTheCommit(t *testing.T) {
	slow.Test(t)
	for _, program := range []string{"git", "make", "sh", "tar"} {
		if _, err := exec.LookPath(program); err != nil {
			t.Skip("it needs", program)
		}
	}
	origin := t.TempDir()
	shell(t, "../..", "tar -c Makefile internal/version/version.go internal/version/.gitattributes "+
		"overlay/libfovea/fovea_overlay.h | tar -xC '"+origin+"'; mkdir '"+origin+"/scripts'")
	for name, text := range standIn {
		if err := os.WriteFile(filepath.Join(origin, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	hash := shell(t, origin, "git init -q; git add .; "+
		"git -c user.name=test -c user.email=test@localhost commit -qm test; git rev-parse HEAD")[:12]

	const (
		clone   = `git clone -q "$origin" .; `
		archive = `git -C "$origin" archive HEAD | tar -x; `
		byMake  = `make build >/dev/null 2>&1`
		install = `GOBIN="$PWD" go install .`
	)
	for _, c := range []struct{ name, script, want string }{
		{"make", clone + byMake, hash},
		{"make with a change", clone + "echo >>main.go; " + byMake, hash + "-dirty"},
		{"make with a new file", clone + "echo package main >new.go; " + byMake, hash + "-dirty"},
		{"make in an archive", archive + byMake, hash + "-archive"},
		{"go install", clone + install, hash},
		{"go install with a change", clone + "echo >>main.go; " + install, hash + "-dirty"},
		{"go build with no stamp", clone + "go build -buildvcs=false", "unknown"},
	} {
		t.Run(c.name, func(t *testing.T) {
			folder := t.TempDir()
			shell(t, folder, "origin='"+origin+"'; "+c.script)
			if got := shell(t, folder, "./fovea"); got != c.want {
				t.Errorf("the commit is %q, want %q", got, c.want)
			}
		})
	}
}
