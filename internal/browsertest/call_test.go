package browsertest

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	cdppage "github.com/chromedp/cdproto/page"
	"github.com/chromedp/chromedp"

	"fovea/internal/datadir"
	"fovea/internal/setup"
	"fovea/internal/testutil/slow"
)

// Whichever target the virtual participant looks at first, it calls.
const callingLayout = `<layout version="2"><code family="gold"/>
	<target id="a" x="0.25" y="0.5" width="0.2" height="0.3" phrase="&lt;b&gt;Air" does="call"/>
	<target id="b" x="0.75" y="0.5" width="0.2" height="0.3" phrase="&lt;b&gt;Air" does="call"/>
</layout>`

// listener measures all that the page sends to the loudspeaker, and lets the test cut its link.
const listener = `{
	[window.sockets, window.isCut] = [[], false];
	window.WebSocket = class extends WebSocket {
		constructor(address) {
			sockets.push(super(address));
			if (isCut) this.close();
		}
	};
	const connect = AudioNode.prototype.connect;
	let ear;
	window.playing = 0;
	AudioNode.prototype.connect = function (to) {
		if (to instanceof AudioDestinationNode) connect.call(this, ear ??= this.context.createAnalyser());
		playing++;
		this.addEventListener("ended", () => playing--);
		return connect.call(this, to);
	};
	window.loudness = () => {
		if (ear?.context.state !== "running") return 0;
		const samples = new Float32Array(ear.fftSize = 32768); // longer than a pause between notes
		ear.getFloatTimeDomainData(samples);
		return Math.max(...samples);
	};
}`

func (p *page) listenTo(url string) *page {
	p.do("listening", chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, cdppage.AddScriptToEvaluateOnNewDocument,
			cdppage.AddScriptToEvaluateOnNewDocumentParams{Source: listener})
		return err
	}), chromedp.Navigate(url))
	return p
}

func (p *page) awaitScript(what, condition string) {
	p.t.Helper()
	if !eventually(func() bool { return evaluate[bool](p, "%s", condition) }) {
		p.t.Fatalf("waited in vain for %s:\n%s", what, evaluate[string](p, "document.body.innerText"))
	}
}

func (p *page) awaitCall() {
	p.t.Helper()
	p.await("#call", "calling: “<b>Air”")
	p.awaitScript("the alarm", `loudness() > 0.5 && playing === 1 && document.title.startsWith("CALL")`)
	p.find("#answer")
	p.find("#stop")
}

// trainedOn returns a model's file, made in simulated time.
func trainedOn(t *testing.T, xml string) string {
	folder := t.TempDir()
	if err := os.WriteFile(filepath.Join(folder, "layout.xml"), []byte(xml), 0o600); err != nil {
		t.Fatal(err)
	}
	for _, line := range []string{
		"simulate --source sim:strong --layout layout.xml --protocol calibrate --cycles 12 --out a.xdf",
		"train a.xdf --out model.json",
	} {
		command := exec.CommandContext(t.Context(), os.Args[0], strings.Fields(line)...)
		command.Dir, command.Env = folder, append(os.Environ(), asProgram+"=1")
		if said, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%s: %v: %s", line, err, said)
		}
	}
	return filepath.Join(folder, "model.json")
}

func TestACallIsSeenAndHeardOnEveryStepOfEveryPage(t *testing.T) {
	t.Parallel()
	slow.Test(t)
	chromium := findChromium(t)
	fovea := startProgram(t, "--headless", "--silent", "--model", trainedOn(t, callingLayout))
	own := setup.Setup{Participant: "P1", Source: "sim:strong", Headless: true, Layout: callingLayout}
	if err := datadir.Dir(fovea.dataDir).SaveSetup(own); err != nil {
		t.Fatal(err)
	}
	p := openPage(t, chromium, "about:blank").listenTo(fovea.url)
	p.await("#days .start", "Accept the flicker and start P1’s day")
	p.click("#days .start")
	p.awaitCall()
	p.await("#status", "Calling for help")
	p.click("#stop") // which ends no call, and keeps the participant from calling again

	for _, step := range []string{"setup", "signal", "calibrate", "evaluate", "use", "report"} {
		p.click("#go-" + step)
		p.await("#step-"+step, "")
		p.awaitCall()
	}
	p.do("turning into a tablet", chromedp.EmulateViewport(768, 1024))
	p.click("#end")
	p.await("#question", "End the session?")
	p.awaitCall()

	tab, closeTab := chromedp.NewContext(p.ctx)
	defer closeTab()
	if err := chromedp.Do(tab); err != nil {
		t.Fatal(err)
	}
	later := (&page{t, tab}).listenTo(fovea.url)
	later.await("#muted", "cannot sound a call yet")
	later.click("#allow-sound")
	later.awaitCall()

	// This page alone loses its link, and cannot open another.
	evaluate[int](later, `for (const socket of sockets) socket.close(); isCut = true; 0`)
	later.await("#call", "cannot be acknowledged here")
	later.awaitScript("the alarm with no link", `loudness() > 0.5 && playing === 1`)
	evaluate[int](later, `isCut = false; 0`)
	later.click("#answer")
	for _, each := range []*page{p, later} {
		each.awaitScript("quiet", `playing === 0 && !document.title.includes("CALL") &&
			!document.querySelector("#call .banner, #muted .banner")`)
	}
	if calls := fovea.now().Calls; len(calls) > 0 {
		t.Errorf("the program still has %v", calls)
	}
}
