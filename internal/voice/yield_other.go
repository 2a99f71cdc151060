//go:build !unix

package voice

import "os"

func yield(*os.Process) {}
