//go:build unix

package main

import (
	"runtime"
	"syscall"
)

func (o outcome) peakMegabytes() float64 {
	peak := float64(o.state.SysUsage().(*syscall.Rusage).Maxrss)
	if runtime.GOOS != "darwin" { // which alone counts bytes
		peak *= 1024
	}
	return peak / 1e6
}
