/* Fovea's overlay: flickering targets over the picture of any OpenGL 3.3 program, core or
 * compatibility, controlled over TCP. docs/overlay.md has the manual and the protocol.
 *
 *     fovea_overlay_init(NULL, secret, 53, 30, 60, 0);
 *     while (running) {
 *         draw_your_picture();
 *         fovea_overlay_draw(width, height);
 *         swap_buffers();
 *         fovea_overlay_swapped();
 *     }
 *     fovea_overlay_shutdown();
 *
 * A process has one overlay. Call it from the thread that draws, with the same context current each
 * time and vsync on. Every call leaves the context's state as it was found. Link the library or
 * load it with dlopen; it stays loaded until the process ends, and cannot be used in a child after
 * fork.
 *
 * Unless it says otherwise, a function returns 0, or -1 and leaves the cause for fovea_overlay_error.
 */
#ifndef FOVEA_OVERLAY_H
#define FOVEA_OVERLAY_H

#ifdef __cplusplus
extern "C" {
#endif

/* It changes when a program built against this header would no longer work. */
#define FOVEA_OVERLAY_VERSION 1

/* Returns the library's FOVEA_OVERLAY_VERSION. */
int fovea_overlay_version(void);

/* Prepares to draw in the current context, and listens for a controller on threads of its own.
 *
 *   address      "HOST:PORT", or NULL for a free port on loopback
 *   secret       what a controller must prove that it knows; beyond loopback, 16 characters or more
 *   width_cm, height_cm, distance_cm
 *                the real size of the framebuffer's picture, and how far away the eyes are. Targets'
 *                sizes and the rating of their flicker are only as right as these.
 *   reported_hz  the refresh rate that the monitor claims, or 0. The true one is measured.
 *
 * The strings are copied. */
int fovea_overlay_init(const char *address, const char *secret, double width_cm, double height_cm,
                       double distance_cm, double reported_hz);

/* Returns the "HOST:PORT" to give to the controller, or NULL after an error. The string lasts until
 * the function is called again. */
const char *fovea_overlay_address(void);

/* Call this when the window's size changes. */
int fovea_overlay_set_view(double width_cm, double height_cm, double distance_cm);

/* Draws over the bound framebuffer, which has this size. Call it last before each swap. It never waits
 * for the network, and draws nothing until a controller has loaded a layout. */
int fovea_overlay_draw(int width_px, int height_px);

/* Call this as soon as each swap returns. It waits until the frame is on the screen (glFinish) and
 * notes the time. If vsync does not work it holds the program to a timer, and tells the controller.
 * */
int fovea_overlay_swapped(void);

/* Drops the controller, stops listening and frees the overlay's OpenGL objects. It does no harm
 * without an overlay, and fovea_overlay_init may follow. */
int fovea_overlay_shutdown(void);

/* Returns the cause and remedy of the last error in UTF-8, or "". It is never NULL. */
const char *fovea_overlay_error(void);

#ifdef __cplusplus
}
#endif

#endif
