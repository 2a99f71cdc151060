package xvfbtest

import "syscall"

// endWithParent stops the server even when the tests crash or time out.
func endWithParent() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Pdeathsig: syscall.SIGTERM}
}
