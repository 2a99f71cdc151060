// The header's functions. They add what Go cannot export: const parameters and lasting strings.
#include "fovea_overlay.h"

#include "_cgo_export.h"

// A DLL that Go links offers only what is marked.
#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT
#endif

// These cannot be thread-local: a Go library's would need static TLS, of which dlopen has too little.
static char error[TEXT_BYTES], address_text[TEXT_BYTES];

EXPORT int fovea_overlay_version(void) { return FOVEA_OVERLAY_VERSION; }

EXPORT int fovea_overlay_init(const char *address, const char *secret, double width_cm, double height_cm,
                              double distance_cm, double reported_hz) {
	return foveaInit(error, (char *)address, (char *)secret, width_cm, height_cm, distance_cm,
	                 reported_hz);
}

EXPORT const char *fovea_overlay_address(void) {
	return foveaAddress(error, address_text) == 0 ? address_text : NULL;
}

EXPORT int fovea_overlay_set_view(double width_cm, double height_cm, double distance_cm) {
	return foveaSetView(error, width_cm, height_cm, distance_cm);
}

EXPORT int fovea_overlay_draw(int width_px, int height_px) {
	return foveaDraw(error, width_px, height_px);
}

EXPORT int fovea_overlay_swapped(void) { return foveaSwapped(error); }

EXPORT int fovea_overlay_shutdown(void) { return foveaShutdown(error); }

EXPORT const char *fovea_overlay_error(void) { return error; }
