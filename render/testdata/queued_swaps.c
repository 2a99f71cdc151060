// Preloaded, this adds GLX_OML_sync_control to a driver. As in Mesa, a swap is only queued: its frame
// appears at the second blank from now, and glXWaitForSbcOML is what waits for that. There are 50 blanks
// a second, counted from the zero of CLOCK_MONOTONIC.
#include <GL/glx.h>
#include <dlfcn.h>
#include <stdint.h>
#include <string.h>
#include <time.h>

enum { PERIOD_US = 20000 };

static Bool wait_for_sbc(
	Display *display, GLXDrawable window, int64_t target, int64_t *ust, int64_t *msc, int64_t *sbc
) {
	static int64_t swaps;
	if (!display || !window || target != 0) return False;
	struct timespec t;
	clock_gettime(CLOCK_MONOTONIC, &t);
	*msc = ((int64_t)t.tv_sec * 1000000 + t.tv_nsec / 1000) / PERIOD_US + 2;
	*ust = *msc * PERIOD_US;
	*sbc = ++swaps;
	t = (struct timespec){*ust / 1000000, *ust % 1000000 * 1000};
	while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &t, NULL)) {}
	return True;
}

const char *glXQueryExtensionsString(Display *display, int screen) {
	return "GLX_OML_swap_method GLX_OML_sync_control GLX_SGI_swap_control";
}

__GLXextFuncPtr glXGetProcAddressARB(const GLubyte *name) {
	if (!strcmp((const char *)name, "glXWaitForSbcOML")) return (__GLXextFuncPtr)wait_for_sbc;
	PFNGLXGETPROCADDRESSPROC original = dlsym(dlopen("libGL.so.1", RTLD_LAZY), "glXGetProcAddressARB");
	return original(name);
}
