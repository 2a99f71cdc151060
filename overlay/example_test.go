package overlay_test

import (
	"log"
	"os"

	"github.com/go-gl/glfw/v3.3/glfw"

	"fovea/overlay"
	"fovea/paradigm"
)

// A program with a window of its own draws the targets last, over its picture.
func Example() {
	layout, err := paradigm.ParseLayout([]byte(`<layout version="1" paradigm="cvep" bit-rate="60">
		<target id="stop" x="0.5" y="0.8" width="4cm" height="3cm" icon="stop"/>
	</layout>`))
	if err != nil {
		log.Fatal(err)
	}
	window := glfw.GetCurrentContext()
	targets, err := overlay.New(layout)
	if err != nil {
		log.Fatal(err)
	}
	defer targets.Close()

	width, height := window.GetFramebufferSize()
	viewing := paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 60}
	targets.Draw(&paradigm.Scene{Levels: []float32{1}, Cue: "stop"}, width, height, viewing)
	window.SwapBuffers()
}

// A program lets "fovea run --host" put the targets over its picture.
func ExampleListen() {
	window := glfw.GetCurrentContext()
	targets, err := overlay.Listen(overlay.Options{
		Secret:  os.Getenv("FOVEA_OVERLAY_SECRET"),
		Viewing: paradigm.Viewing{WidthCm: 53, HeightCm: 30, DistanceCm: 60},
	})
	if err != nil {
		log.Fatal(err)
	}
	defer targets.Close()
	log.Print("listening on ", targets.Address())

	for !window.ShouldClose() {
		// The program draws its own picture here.
		if err := targets.Draw(window.GetFramebufferSize()); err != nil {
			log.Print(err)
			return
		}
		window.SwapBuffers()
		targets.Swapped()
		glfw.PollEvents()
	}
}
