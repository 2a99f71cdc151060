package video

import (
	"fmt"
	"net/url"
	"regexp"
	"strings"

	"fovea/internal/redact"
)

var (
	streamScheme = regexp.MustCompile(`^(?i)(rtsps?|https?)://`)
	anyScheme    = regexp.MustCompile(`^\w{2,}:/+`)
	anyURL       = regexp.MustCompile(`\w+://\S+`)
)

func isStream(spec string) bool { return streamScheme.MatchString(spec) }

func streamInput(spec string) (input, error) {
	scheme, rest, _ := strings.Cut(spec, "://")
	scheme = strings.ToLower(scheme)
	parsed, err := url.Parse(spec)
	// An @ after the host means that a / ? or # in the password has been taken for the host's end.
	hostEnd := strings.IndexAny(rest, "/?#")
	if err != nil || parsed.Hostname() == "" || (hostEnd >= 0 && strings.Contains(rest[hostEnd:], "@")) {
		// The parser's own error would quote the URL.
		return input{}, fmt.Errorf("the video's URL is malformed: write %s://[USER:PASSWORD@]HOST[:PORT]"+
			"/PATH, and within those parts %%40 for @, %%2F for /, %%3F for ?, %%23 for #, %%25 for %% "+
			"and %%20 for a space", scheme)
	}
	in := input{address: scheme + "://" + rest}
	in.name = withoutSecrets(scheme + "://" + rest[strings.LastIndex(rest, "@")+1:])
	in.password, _ = parsed.User.Password()
	if scheme == "rtsp" {
		// Over UDP, a lost packet smears the picture until the next key frame.
		in.options = []string{"-rtsp_flags", "prefer_tcp"}
	}
	return in, nil
}

// withoutSecrets drops a URL's user, its password, and its parameters, where many cameras expect
// the password. It goes by punctuation alone, so that it also serves for a mistyped URL.
func withoutSecrets(address string) string {
	scheme := anyScheme.FindString(address)
	rest := address[len(scheme):]
	start, end := strings.LastIndex(rest, "@")+1, len(rest)
	if parameters := strings.IndexAny(rest, "?#;="); parameters >= 0 {
		end = parameters
	}
	switch {
	case start > end: // there is no telling a password from parameters
		return scheme + "…"
	case end < len(rest):
		return scheme + rest[start:end] + "…"
	default:
		return scheme + rest[start:]
	}
}

// WithoutPassword returns a video's address fit to be stored: a URL loses its password, and the value
// of any parameter that is named like one.
func WithoutPassword(spec string) string {
	if !isStream(spec) {
		return spec
	}
	return redact.URL(spec)
}

// redact makes one of ffmpeg's messages fit to show.
func (in input) redact(message string) string {
	message = strings.TrimPrefix(message, in.address+": ")
	message = strings.ReplaceAll(message, in.address, in.name)
	message = anyURL.ReplaceAllStringFunc(message, withoutSecrets)
	if in.password != "" {
		message = strings.ReplaceAll(message, in.password, "…")
	}
	return message
}
