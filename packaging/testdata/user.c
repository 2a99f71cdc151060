// Uses every function of a packed library. With no OpenGL context, each that needs one must say so.
#include <stdio.h>
#include <string.h>

#include <fovea_overlay.h>

int main(void) {
	int works = fovea_overlay_version() == FOVEA_OVERLAY_VERSION &&
	            fovea_overlay_init(NULL, "secret", 53, 30, 60, 0) == -1 && !fovea_overlay_address() &&
	            fovea_overlay_set_view(53, 30, 60) == -1 && fovea_overlay_draw(640, 480) == -1 &&
	            fovea_overlay_swapped() == -1 && strstr(fovea_overlay_error(), "fovea_overlay_init") &&
	            fovea_overlay_shutdown() == 0;
	if (!works)
		fprintf(stderr, "The library misbehaves. Its last error: %s\n", fovea_overlay_error());
	return !works;
}
