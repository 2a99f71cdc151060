//go:build !linux

package video

import "syscall"

func childAttributes() *syscall.SysProcAttr { return nil }
