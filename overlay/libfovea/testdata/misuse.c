// Calls the library wrongly in every way, and then rightly. It prints what did not go as expected.
#include <GL/glx.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "fovea_overlay.h"

static int failures;

static void expect(const char *call, int result, const char *words) {
	if (words ? result == -1 && strstr(fovea_overlay_error(), words) : result == 0) return;
	printf("%s gave %d and \"%s\"\n", call, result, fovea_overlay_error());
	failures++;
}

#define FAILS(call, words) expect(#call, call, words)
#define WORKS(call) expect(#call, call, NULL)

int main(void) {
	WORKS(fovea_overlay_version() - FOVEA_OVERLAY_VERSION);
	WORKS(strlen(fovea_overlay_error()));
	FAILS(fovea_overlay_draw(64, 64), "fovea_overlay_init first");
	FAILS(fovea_overlay_swapped(), "fovea_overlay_init first");
	FAILS(fovea_overlay_set_view(53, 30, 60), "fovea_overlay_init first");
	WORKS(fovea_overlay_address() != NULL);
	WORKS(fovea_overlay_shutdown());
	FAILS(fovea_overlay_init(NULL, "s", 53, 30, 60, 0), "no OpenGL context");

	Display *display = XOpenDisplay(NULL);
	int count, size[] = {GLX_PBUFFER_WIDTH, 64, GLX_PBUFFER_HEIGHT, 64, None};
	int wanted[] = {GLX_DRAWABLE_TYPE, GLX_PBUFFER_BIT, None};
	GLXFBConfig config = *glXChooseFBConfig(display, 0, wanted, &count);
	GLXPbuffer buffer = glXCreatePbuffer(display, config, size);
	GLXContext context = glXCreateNewContext(display, config, GLX_RGBA_TYPE, NULL, True);
	glXMakeCurrent(display, buffer, context);

	// Reading these strings panics inside the library.
	FAILS(fovea_overlay_init((char *)1, "s", 53, 30, 60, 0), "a fault in the overlay");
	FAILS(fovea_overlay_init(NULL, (char *)0x7000, 53, 30, 60, 0), "a fault in the overlay");

	static char endless[100000];
	memset(endless, 'x', sizeof endless - 1);
	FAILS(fovea_overlay_init(endless, "s", 53, 30, 60, 0), "cannot listen");
	FAILS(fovea_overlay_init("127.0.0.1:99999", "s", 53, 30, 60, 0), "HOST:PORT");
	FAILS(fovea_overlay_init(NULL, NULL, 53, 30, 60, 0), "needs a secret");
	FAILS(fovea_overlay_init(NULL, "s", NAN, 30, 60, 0), "a view cannot be");
	FAILS(fovea_overlay_init(NULL, "s", 53, -30, 60, 0), "a view cannot be");
	FAILS(fovea_overlay_init(NULL, "s", 53, 30, INFINITY, 0), "a view cannot be");

	for (int round = 0; round < 2; round++) {
		WORKS(fovea_overlay_init(NULL, "s", 53, 30, 60, NAN));
		WORKS(strncmp(fovea_overlay_address(), "127.0.0.1:", 10));
		FAILS(fovea_overlay_init(NULL, "s", 53, 30, 60, 0), "already");
		FAILS(fovea_overlay_set_view(0, 0, 0), "a view cannot be");
		FAILS(fovea_overlay_draw(-1, 64), "a framebuffer cannot be");
		FAILS(fovea_overlay_draw(INT_MAX, INT_MAX), "a framebuffer cannot be");
		WORKS(fovea_overlay_swapped());
		WORKS(fovea_overlay_draw(0, 0));
		glXMakeCurrent(display, None, NULL);
		FAILS(fovea_overlay_draw(64, 64), "no OpenGL context");
		glXMakeCurrent(display, buffer, context);
		WORKS(fovea_overlay_draw(64, 64));
		WORKS(fovea_overlay_swapped());
		WORKS(fovea_overlay_shutdown());
		WORKS(glGetError());
	}
	return failures != 0;
}
