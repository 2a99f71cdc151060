// Package version names the commit that this program was built from.
package version

import (
	_ "embed"
	"runtime/debug"
	"strings"
)

const digits = 12 // as in the Makefile

// linked is set by the Makefile, which works where Go's own stamp is switched off or is not made.
var linked string

// archived is filled in by `git archive`.
//
//go:embed archived.txt
var archived string

// Commit returns the start of the commit's hash, with "-dirty" if the tree had changes, or "unknown".
func Commit() string {
	if linked != "" {
		return linked
	}
	stamp := map[string]string{}
	if info, isKnown := debug.ReadBuildInfo(); isKnown {
		for _, setting := range info.Settings {
			stamp[setting.Key] = setting.Value
		}
	}
	switch hash := stamp["vcs.revision"]; {
	case len(hash) >= digits && stamp["vcs.modified"] == "true":
		return hash[:digits] + "-dirty"
	case len(hash) >= digits:
		return hash[:digits]
	case len(archived) >= digits && !strings.HasPrefix(archived, "$"):
		return archived[:digits] + "-archive" // nothing tells whether it has been changed since
	}
	return "unknown"
}
