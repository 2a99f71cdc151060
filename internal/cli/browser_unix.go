//go:build unix

package cli

import "syscall"

// ownSession keeps a browser, with all its other pages, from ending with this program's terminal.
func ownSession() *syscall.SysProcAttr { return &syscall.SysProcAttr{Setsid: true} }
