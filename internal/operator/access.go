package operator

import (
	"crypto/subtle"
	"net"
	"net/http"
	"net/netip"
	"strings"

	"fovea/internal/board"
	"fovea/paradigm"
)

const (
	maxHeaderBytes = 16 << 10
	// maxBodyBytes leaves room for the largest layout, escaped as JSON.
	maxBodyBytes = 2 * paradigm.MaxLayoutBytes
	maxSockets   = 16
)

// access decides who gets in.
type access struct {
	secret, name, port string
	isExposed          bool
}

// guard lets through only requests that know the secret, that were meant for this server and that no
// other site's page has made. It takes the secret off their path.
func (a access) guard(inside http.Handler) http.Handler {
	inside = http.StripPrefix("/"+a.secret, inside)
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		header := w.Header()
		header.Set("Content-Security-Policy",
			"default-src 'self'; img-src 'self' data: blob:; frame-ancestors 'none'; base-uri 'none'")
		header.Set("Referrer-Policy", "same-origin")
		header.Set("X-Content-Type-Options", "nosniff")
		header.Set("Cache-Control", "no-store")

		given, _, hasSlash := strings.Cut(strings.TrimPrefix(r.URL.Path, "/"), "/")
		switch origins := r.Header.Values("Origin"); {
		case !a.isOurs(r.Host), len(origins) > 1, len(origins) == 1 && origins[0] != "http://"+r.Host:
			http.Error(w, "This request came by another name or from another site.", http.StatusForbidden)
		case subtle.ConstantTimeCompare([]byte(given), []byte(a.secret)) != 1:
			http.Error(w, "Open the whole address that Fovea printed when it started. It is new each time.",
				http.StatusForbidden)
		case !hasSlash:
			http.Redirect(w, r, r.URL.Path+"/", http.StatusTemporaryRedirect)
		default:
			limit := int64(maxBodyBytes)
			if r.URL.Path == "/"+a.secret+boardRoute {
				limit = board.MaxBytes
			}
			r.Body = http.MaxBytesReader(w, r.Body, limit)
			inside.ServeHTTP(w, r)
		}
	})
}

// isOurs refuses names that someone else could point at this computer. A numeric address is safe.
func (a access) isOurs(hostAndPort string) bool {
	host, port, err := net.SplitHostPort(hostAndPort)
	if err != nil {
		host, port = strings.Trim(hostAndPort, "[]"), "80"
	}
	if port != a.port {
		return false
	}
	if address, err := netip.ParseAddr(host); err == nil {
		return address.IsLoopback() || a.isExposed
	}
	return strings.EqualFold(host, a.name) || strings.EqualFold(host, "localhost")
}
