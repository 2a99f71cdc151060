//go:build !linux && !windows

package guardian

import (
	"errors"
	"os/exec"
)

func again() (*exec.Cmd, error) { return nil, errors.New("that needs Linux or Windows") }

func rename() {}
