// An OpenGL program that knows nothing of brains, and lends its window to Fovea's overlay.
// `make overlay` builds it. The overlay's part is load_overlay and the calls in main.
#define _GNU_SOURCE
#include <GL/gl.h>
#include <GL/glx.h>
#include <X11/Xatom.h>
#include <X11/keysym.h>
#include <dlfcn.h>
#include <getopt.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "fovea_overlay.h"

static const char usage[] =
	"Usage: FOVEA_OVERLAY_SECRET=SECRET host [OPTION]...\n"
	"Shows a 3D scene, and prints the address to give to `fovea run --host`. Escape ends it.\n\n"
	"  --listen HOST:PORT   where to listen (a free port on loopback)\n"
	"  --fullscreen         fill the screen\n"
	"  --seconds N          end after this long\n"
	"  --screen-width CM    of the whole screen's picture (as the X server says, which is often wrong)\n"
	"  --distance CM        from the eyes to the screen (60)\n";

static struct {
	__typeof__(fovea_overlay_version) *version;
	__typeof__(fovea_overlay_init) *init;
	__typeof__(fovea_overlay_address) *address;
	__typeof__(fovea_overlay_set_view) *set_view;
	__typeof__(fovea_overlay_draw) *draw;
	__typeof__(fovea_overlay_swapped) *swapped;
	__typeof__(fovea_overlay_shutdown) *shutdown;
	__typeof__(fovea_overlay_error) *error;
} overlay;

struct options {
	const char *listen;
	int fullscreen;
	double seconds, screen_width_cm, distance_cm;
};

struct view {
	Display *display;
	Window window;
	int width, height;
};

static volatile sig_atomic_t stopping;

static void stop(int signal_number) { stopping = signal_number; }

static _Noreturn void fail(const char *message) {
	fprintf(stderr, "host: %s\n", message);
	exit(1);
}

static void check(int result) {
	if (result != 0) fail(overlay.error());
}

// The library is found beside the program, which is linked with -rpath '$ORIGIN'.
static void load_overlay(void) {
	void *library = dlopen("libfovea_overlay.so", RTLD_NOW | RTLD_LOCAL);
	if (!library) fail(dlerror());
#define LOAD(name) if (!(overlay.name = dlsym(library, "fovea_overlay_" #name))) fail(dlerror())
	LOAD(version);
	if (overlay.version() != FOVEA_OVERLAY_VERSION) fail("the library is another version: rebuild both");
	LOAD(init);
	LOAD(address);
	LOAD(set_view);
	LOAD(draw);
	LOAD(swapped);
	LOAD(shutdown);
	LOAD(error);
}

static double positive(const char *option, const char *text) {
	char *end;
	double value = strtod(text, &end);
	if (*end || !(value > 0)) {
		fprintf(stderr, "host: %s cannot be \"%s\": give a positive number\n", option, text);
		exit(2);
	}
	return value;
}

static struct options parse(int argc, char **argv) {
	static const struct option known[] = {
		{"listen", required_argument, NULL, 'l'},  {"fullscreen", no_argument, NULL, 'f'},
		{"seconds", required_argument, NULL, 's'}, {"screen-width", required_argument, NULL, 'w'},
		{"distance", required_argument, NULL, 'd'}, {"help", no_argument, NULL, 'h'}, {0},
	};
	struct options options = {.seconds = INFINITY, .distance_cm = 60};
	for (int found; (found = getopt_long(argc, argv, "h", known, NULL)) != -1;) {
		switch (found) {
		case 'l': options.listen = optarg; break;
		case 'f': options.fullscreen = 1; break;
		case 's': options.seconds = positive("--seconds", optarg); break;
		case 'w': options.screen_width_cm = positive("--screen-width", optarg); break;
		case 'd': options.distance_cm = positive("--distance", optarg); break;
		case 'h': fputs(usage, stdout); exit(0);
		default: fputs(usage, stderr); exit(2);
		}
	}
	if (optind < argc) {
		fputs(usage, stderr);
		exit(2);
	}
	return options;
}

static void turn_vsync_on(struct view *view) {
	const char *extensions = glXQueryExtensionsString(view->display, DefaultScreen(view->display));
	if (strstr(extensions, "GLX_EXT_swap_control")) {
		__GLXextFuncPtr set = glXGetProcAddress((const GLubyte *)"glXSwapIntervalEXT");
		((PFNGLXSWAPINTERVALEXTPROC)set)(view->display, view->window, 1);
	}
}

static struct view open_view(int fullscreen) {
	Display *display = XOpenDisplay(NULL);
	if (!display) fail("cannot connect to DISPLAY: run this on a desktop");
	int screen = DefaultScreen(display);
	struct view view = {display, 0, DisplayWidth(display, screen), DisplayHeight(display, screen)};
	if (!fullscreen) {
		view.width = fmin(view.width, 1280);
		view.height = fmin(view.height, 720);
	}
	int wanted[] = {GLX_RGBA, GLX_DOUBLEBUFFER, GLX_RED_SIZE, 8, GLX_DEPTH_SIZE, 16, None};
	XVisualInfo *visual = glXChooseVisual(display, screen, wanted);
	GLXContext context = visual ? glXCreateContext(display, visual, NULL, True) : NULL;
	if (!context) fail("cannot make an OpenGL context: install or update the graphics driver");

	Window root = RootWindow(display, screen);
	XSetWindowAttributes attributes = {
		.colormap = XCreateColormap(display, root, visual->visual, AllocNone),
		.event_mask = KeyPressMask | StructureNotifyMask,
	};
	view.window = XCreateWindow(display, root, 0, 0, view.width, view.height, 0, visual->depth,
	                            InputOutput, visual->visual, CWColormap | CWEventMask | CWBorderPixel,
	                            &attributes);
	XFree(visual);
	XStoreName(display, view.window, "Fovea's example host");
	Atom close_button = XInternAtom(display, "WM_DELETE_WINDOW", False);
	XSetWMProtocols(display, view.window, &close_button, 1);
	if (fullscreen) {
		Atom state = XInternAtom(display, "_NET_WM_STATE_FULLSCREEN", False);
		XChangeProperty(display, view.window, XInternAtom(display, "_NET_WM_STATE", False), XA_ATOM, 32,
		                PropModeReplace, (unsigned char *)&state, 1);
	}
	XMapWindow(display, view.window);
	glXMakeCurrent(display, view.window, context);
	turn_vsync_on(&view);
	return view;
}

// Returns whether to go on.
static int poll_view(struct view *view) {
	while (XPending(view->display)) {
		XEvent event;
		XNextEvent(view->display, &event);
		if (event.type == ClientMessage) return 0;
		if (event.type == KeyPress && XLookupKeysym(&event.xkey, 0) == XK_Escape) return 0;
		if (event.type == ConfigureNotify) {
			view->width = event.xconfigure.width;
			view->height = event.xconfigure.height;
		}
	}
	return !stopping;
}

// A block that stands on the ground, with each side shaded by hand.
static void draw_block(double x, double z, double radius, double height, const double colour[3]) {
	static const double corners[5][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}, {-1, -1}};
	static const double shades[4] = {0.55, 0.7, 0.85, 0.62};
	glColor3dv(colour);
	for (int i = 3; i >= 0; i--) {
		glVertex3d(x + radius * corners[i][0], height, z + radius * corners[i][1]);
	}
	for (int i = 0; i < 4; i++) {
		const double *from = corners[i], *to = corners[i + 1];
		glColor3d(colour[0] * shades[i], colour[1] * shades[i], colour[2] * shades[i]);
		glVertex3d(x + radius * from[0], 0, z + radius * from[1]);
		glVertex3d(x + radius * from[0], height, z + radius * from[1]);
		glVertex3d(x + radius * to[0], height, z + radius * to[1]);
		glVertex3d(x + radius * to[0], 0, z + radius * to[1]);
	}
}

// A field of blocks that rise and sink, under a camera that circles it in two minutes.
static void draw_scene(const struct view *view, double seconds) {
	glViewport(0, 0, view->width, view->height);
	glClearColor(0.11f, 0.14f, 0.19f, 1);
	glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
	glEnable(GL_DEPTH_TEST);
	glEnable(GL_CULL_FACE);
	glMatrixMode(GL_PROJECTION);
	glLoadIdentity();
	double aspect = (double)view->width / view->height;
	glFrustum(-1.6 * aspect, 1.6 * aspect, -1.6, 1.6, 4, 40);
	glMatrixMode(GL_MODELVIEW);
	glLoadIdentity();
	glTranslated(0, 0, -17);
	glRotated(30, 1, 0, 0);
	glRotated(30 + 3 * seconds, 0, 1, 0);

	glBegin(GL_QUADS);
	for (int row = -3; row <= 3; row++) {
		for (int column = -3; column <= 3; column++) {
			double swell = 0.5 + 0.5 * sin(0.4 * seconds - 0.9 * hypot(row, column));
			double colour[3] = {0.25 + 0.2 * swell, 0.42 + 0.14 * swell, 0.52 + 0.06 * swell};
			draw_block(1.4 * column, 1.4 * row, 0.45, 0.3 + 1.2 * swell, colour);
		}
	}
	glEnd();
}

static double now(void) {
	struct timespec time;
	clock_gettime(CLOCK_MONOTONIC, &time);
	return time.tv_sec + time.tv_nsec / 1e9;
}

int main(int argc, char **argv) {
	struct options options = parse(argc, argv);
	const char *secret = getenv("FOVEA_OVERLAY_SECRET");
	if (!secret || !*secret) fail("set FOVEA_OVERLAY_SECRET to a random secret, here and for fovea");
	signal(SIGINT, stop);
	signal(SIGTERM, stop);
	load_overlay();

	struct view view = open_view(options.fullscreen);
	int screen = DefaultScreen(view.display);
	if (!options.screen_width_cm) options.screen_width_cm = DisplayWidthMM(view.display, screen) / 10.0;
	double pixel_cm = options.screen_width_cm / DisplayWidth(view.display, screen);
	check(overlay.init(options.listen, secret, view.width * pixel_cm, view.height * pixel_cm,
	                   options.distance_cm, 0));
	printf("listening on %s\n", overlay.address());
	fflush(stdout);

	for (double start = now(); poll_view(&view) && now() - start < options.seconds;) {
		draw_scene(&view, now() - start);
		// The overlay takes no view under 1 cm, to which a window can be shrunk.
		check(overlay.set_view(fmax(view.width * pixel_cm, 1), fmax(view.height * pixel_cm, 1),
		                       options.distance_cm));
		check(overlay.draw(view.width, view.height));
		glXSwapBuffers(view.display, view.window);
		check(overlay.swapped());
	}
	check(overlay.shutdown());
	XCloseDisplay(view.display);
	return 0;
}
