package systemtest

import (
	"testing"
	"time"

	"github.com/jezek/xgb"
	"github.com/jezek/xgb/screensaver"
	"github.com/jezek/xgb/xproto"

	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
)

func TestTheScreenSaverWaitsForTheSessionsEnd(t *testing.T) {
	slow.Test(t)
	xvfbtest.Do(t, func() {
		server := must(xgb.NewConn())
		defer server.Close()
		must(0, screensaver.Init(server))
		setTimeout := func(seconds int16) {
			must(0, xproto.SetScreenSaverChecked(server, seconds, 0, xproto.BlankingPreferred, 0).Check())
			must(0, xproto.ForceScreenSaverChecked(server, xproto.ScreenSaverReset).Check())
		}
		root := xproto.Drawable(xproto.Setup(server).DefaultScreen(server).Root)
		isBlanked := func() bool {
			return must(screensaver.QueryInfo(server, root).Reply()).State == screensaver.StateOn
		}
		setTimeout(1)
		defer setTimeout(-1) // the default

		chosen := &setup.Setup{DistanceCm: 60, Video: "none", AcceptFlicker: true}
		// With no vsync, measuring the display takes 3 s.
		s := must(session.Open(t.Context(), chosen, must(session.Configure(chosen, &recorder{}))))
		if isBlanked() {
			t.Error("the screen blanked")
		}
		must(0, s.Close())
		for start := time.Now(); !isBlanked(); time.Sleep(20 * time.Millisecond) {
			if time.Since(start) > 10*time.Second {
				t.Fatal("the screen stays awake")
			}
		}
	})
}
