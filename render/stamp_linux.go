package render

/*
#cgo LDFLAGS: -lGL -lX11
#include <GL/glx.h>
#include <stdint.h>
#include <time.h>

typedef struct { int64_t ust, msc; } presentation;

static const char *glx_extensions(void) {
	Display *display = glXGetCurrentDisplay();
	return display ? glXQueryExtensionsString(display, DefaultScreen(display)) : NULL;
}

static void *find_wait_for_sbc(void) {
	return (void *)glXGetProcAddressARB((const GLubyte *)"glXWaitForSbcOML");
}

// A target of 0 waits for every swap so far. The result is a value, so that Go allocates nothing.
static presentation wait_for_swaps(void *function) {
	presentation p = {0, 0};
	int64_t sbc;
	PFNGLXWAITFORSBCOMLPROC wait = (PFNGLXWAITFORSBCOMLPROC)function;
	if (!wait(glXGetCurrentDisplay(), glXGetCurrentDrawable(), 0, &p.ust, &p.msc, &sbc)) p.msc = 0;
	return p;
}

static int64_t monotonic_ns(void) {
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	return (int64_t)t.tv_sec * 1000000000 + t.tv_nsec;
}
*/
import "C"

import (
	"slices"
	"strings"
	"time"
	"unsafe"
)

const syncControl = "GLX_OML_sync_control"

// driver asks GLX when a frame appeared.
type driver struct {
	waitForSBC unsafe.Pointer // nil if it is not offered
	last       C.presentation
}

// newDriver needs the context to be current. An address is given for any name, offered or not.
func newDriver() driver {
	if !slices.Contains(strings.Fields(C.GoString(C.glx_extensions())), syncControl) {
		return driver{}
	}
	return driver{waitForSBC: C.find_wait_for_sbc()}
}

// awaitSwap waits until the frame is on the screen. Mesa only queues a swap (loader_dri3_helper.c), so
// glFinish may return whole frames before that.
func (d *driver) awaitSwap() {
	if d.waitForSBC != nil {
		d.last = C.wait_for_swaps(d.waitForSBC)
	}
}

// stamp takes the time to be X's: microseconds of CLOCK_MONOTONIC. The extension leaves that open.
func (d *driver) stamp() Stamp {
	if d.waitForSBC == nil {
		return Stamp{}
	}
	age := time.Duration(C.monotonic_ns()) - time.Duration(d.last.ust)*time.Microsecond
	return Stamp{Source: syncControl, Count: int64(d.last.msc), Age: age}
}
