package render

/*
#cgo LDFLAGS: -ldwmapi
#include <windows.h>
#include <dwmapi.h>

typedef struct { long long count; double age, period; } refresh;

// DWM_TIMING_INFO is packed, so Go cannot read it. The window must be NULL since Windows 8.1.
static refresh last_refresh(void) {
	refresh r = {0, 0, 0};
	DWM_TIMING_INFO info = {.cbSize = sizeof info};
	if (FAILED(DwmGetCompositionTimingInfo(NULL, &info))) return r;
	LARGE_INTEGER now, frequency;
	QueryPerformanceFrequency(&frequency);
	QueryPerformanceCounter(&now);
	r.count = info.cRefresh;
	r.age = (double)(now.QuadPart - (long long)info.qpcVBlank) / frequency.QuadPart;
	r.period = (double)info.qpcRefreshPeriod / frequency.QuadPart;
	return r;
}
*/
import "C"

import (
	"time"

	"fovea/internal/blank"
)

// driver asks the Desktop Window Manager, which knows the blanks of one monitor and not which frame
// each one showed.
type driver struct{}

func newDriver() driver { return driver{} }

func (*driver) awaitSwap() {}

func (*driver) stamp() Stamp {
	r := C.last_refresh()
	stamp := Stamp{Source: "DWM", Count: int64(r.count), Age: time.Duration(float64(r.age) * 1e9)}
	return blank.Latest(stamp, time.Duration(float64(r.period)*1e9))
}
