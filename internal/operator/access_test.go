package operator

import (
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fovea/internal/control"
)

func TestNoOneElseGetsIn(t *testing.T) {
	s, other := serve(t, t.TempDir()), serve(t, t.TempDir())
	page, _ := url.Parse(s.URL)
	otherPage, _ := url.Parse(other.URL)
	root := "http://" + page.Host
	if page.Hostname() != "127.0.0.1" || s.IsExposed || page.Path == otherPage.Path ||
		len(page.Path) < 24 {
		t.Fatalf("the pages are at %s and %s", s.URL, other.URL)
	}
	upgrade := []string{
		"Connection", "Upgrade", "Upgrade", "websocket", "Sec-WebSocket-Version", "13",
		"Sec-WebSocket-Key", "AAAAAAAAAAAAAAAAAAAAAA==",
	}
	for route, body := range map[string]any{
		"": nil, "api/state": nil, "api/choices": nil, "api/runs": nil, "api/amplifiers": nil,
		"api/picture": nil, "api/live": nil, "reports/a/b": nil, "api/order": control.Order{
			Do: control.Quit,
		},
		"api/preview": struct{}{}, "api/layouts": struct{}{},
	} {
		for name, attempt := range map[string][]string{
			"no secret":        {root + "/"},
			"an older secret":  {root + otherPage.Path},
			"a longer secret":  {strings.TrimSuffix(s.URL, "/") + "A/"},
			"another host":     {s.URL, "Host", "rebound.test:" + page.Port()},
			"another address":  {s.URL, "Host", "192.0.2.1:" + page.Port()},
			"another origin":   {s.URL, "Origin", "http://elsewhere.test"},
			"a neighbour's":    {s.URL, "Origin", "http://" + otherPage.Host},
			"an opaque origin": {s.URL, "Origin", "null"},
		} {
			headers := attempt[1:]
			if route == "api/live" {
				headers = append(headers, upgrade...)
			}
			if status, _ := ask(t, attempt[0]+route, body, headers...); status != http.StatusForbidden {
				t.Errorf("%s, with %s: status %d", route, name, status)
			}
		}
	}
	for _, route := range []string{"", "api/state"} {
		if status, _ := ask(t, s.URL+route, nil, "Origin", root); status != http.StatusOK {
			t.Errorf("the operator gets %d for %q", status, route)
		}
	}
}

func TestRequestsHaveSizeLimits(t *testing.T) {
	s := serve(t, t.TempDir())
	huge := control.Order{Do: control.Note, Text: strings.Repeat("x", maxBodyBytes)}
	if status, text := ask(t, s.URL+"api/order", huge); status != 413 ||
		!strings.Contains(text, "48 MiB") {
		t.Errorf("got %d %s", status, text)
	}
	if status, _ := ask(t, s.URL, nil, "Padding", strings.Repeat("x", 2*maxHeaderBytes)); status != 431 {
		t.Errorf("got %d", status)
	}
}

func TestNothingOutsideTheDataFolderIsReadOrWritten(t *testing.T) {
	outside := t.TempDir()
	for _, name := range []string{"private.xdf", "private.report.html"} {
		if err := os.WriteFile(filepath.Join(outside, name), []byte("private"), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	s := serve(t, filepath.Join(outside, "data"))
	for _, path := range []string{"reports/%2e%2e/private", "reports/x/..%2f..%2fprivate"} {
		if status, text := ask(t, s.URL+path, nil); status == http.StatusOK {
			t.Errorf("%s gave %s", path, text)
		}
	}
	layout := `<layout><code/><target id="a" x="0.5" y="0.5" width="0.1" height="0.1"/></layout>`
	for name, want := range map[string]int{"../../out": 400, "drive": 400, "Ward 7": 204} {
		status, text := ask(t, s.URL+"api/layouts", savedLayout{Name: name, XML: layout})
		if status != want {
			t.Errorf("saving as %q: %d %s", name, status, text)
		}
	}
	status, _ := ask(t, s.URL+"api/layouts", savedLayout{Name: "Ward 7", XML: layout})
	if _, text := ask(t, s.URL+"api/choices", nil); status != 409 || !strings.Contains(text, "Ward 7") {
		t.Errorf("saving again gave %d; the choices are %s", status, text)
	}
}
