package browsertest

import "testing"

func TestACharacterThatNoFontHasIsNamedInTheSetUp(t *testing.T) {
	t.Parallel()
	chromium, fovea := findChromium(t), startProgram(t, "--headless")
	p := openPage(t, chromium, fovea.url)
	p.click("#preview .target")
	if p.count("#font-warning p") > 0 {
		t.Error("a font is said to be missing for Latin letters")
	}
	// No keyboard has this character, which is for private use.
	evaluate[bool](p, `((input) => {
		input.value = "\u{10fffd}";
		return input.dispatchEvent(new Event("input", { bubbles: true }));
	})(document.querySelector("#target-label"))`)
	p.await("#font-warning", `U+10FFFD in target "forward"`)
}
