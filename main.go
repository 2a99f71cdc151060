// Fovea is a visual brain-computer interface. Run it with --help for its commands.
package main

import (
	"os"

	"fovea/internal/cli"
)

func main() {
	os.Exit(cli.Main())
}
