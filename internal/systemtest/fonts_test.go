package systemtest

import (
	"strings"
	"testing"

	"fovea/internal/session"
	"fovea/internal/setup"
	"fovea/internal/testutil/slow"
	"fovea/internal/testutil/xvfbtest"
)

// alarms keeps only those.
type alarms struct {
	recorder
	text string
}

func (a *alarms) Alarm(text string) { a.text += text }

func TestOpeningAWindowNamesWhatNoFontHas(t *testing.T) {
	slow.Test(t)
	// The characters are for private use.
	chosen := setup.Setup{Video: "none", DistanceCm: 60, AcceptFlicker: true, Layout: `
		<layout version="2" style="keys"><code family="gold"/>
			<target id="a" x="0.5" y="0.5" width="0.2" height="0.2" label="Zoë &#x10fffa;" opens="b"/>
			<page name="b" title="&#x10fffb;">
				<target id="c" x="0.2" y="0.5" width="0.2" height="0.2" phrase="&#x10fffc;"/>
				<target id="d" x="0.8" y="0.5" width="0.2" height="0.2" opens="home"/>
			</page>
		</layout>`}
	var told alarms
	xvfbtest.Do(t, func() {
		config := must(session.Configure(&chosen, &told))
		if err := must(session.Open(t.Context(), &chosen, config)).Close(); err != nil {
			t.Error(err)
		}
	})
	const want = `U+10FFFA in target "a" of page "home"; U+10FFFB in the title of page "b"; ` +
		`U+10FFFC in target "c" of page "b".`
	if !strings.Contains(told.text, want) {
		t.Errorf("the alarm is %q", told.text)
	}
}
