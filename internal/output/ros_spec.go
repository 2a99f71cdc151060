package output

import (
	"net/url"
	"regexp"
	"slices"
	"strings"

	"fovea/internal/redact"
)

const (
	// rosMaxCmPerS is a slow walk: a command ends up to a second after the gaze has left.
	rosMaxCmPerS = 50
	// rosMaxScale suits a driver that takes cm/s.
	rosMaxScale = 100
)

var topicName = regexp.MustCompile(`^(~?/)?[A-Za-z_]\w*(/[A-Za-z_]\w*)*$`)

type rosSettings struct {
	speeds
	url       *url.URL
	topic     string
	isStamped bool
	scale     float64
}

func splitROS(place string) (address string, options []string) {
	userEnd := strings.LastIndex(place, "@") + 1 // a password may have commas of its own
	parts := strings.Split(place[userEnd:], ",")
	return place[:userEnd] + parts[0], parts[1:]
}

// WithoutPasswords returns outputs fit to be stored, with all their options.
func WithoutPasswords(specs []string) []string {
	specs = slices.Clone(specs)
	for i, spec := range specs {
		if place, isROS := strings.CutPrefix(spec, "ros:"); isROS {
			address, options := splitROS(place)
			specs[i] = strings.Join(append([]string{"ros:" + redact.URL(address)}, options...), ",")
		}
	}
	return specs
}

func readROS(place string) (rosSettings, error) {
	address, options := splitROS(place)
	user := address[:strings.LastIndex(address, "@")+1]
	s := rosSettings{topic: "/cmd_vel", scale: 1}
	var err error
	s.url, err = url.Parse(address)
	if err != nil || s.url.Scheme != "ws" && s.url.Scheme != "wss" || s.url.Hostname() == "" ||
		strings.Count(user, "/") > 2 || strings.ContainsAny(user, "?#") {
		// Neither the URL nor the parser's error is shown, since a password cannot be told from the rest.
		return s, specErrorf("the output ros needs a WebSocket URL, as in ros:ws://127.0.0.1:9090, with " +
			"any / ? # or %% in a password percent-encoded")
	}
	s.speeds, err = readSpeeds("ros", options, rosMaxCmPerS,
		number("scale", &s.scale, 0.01, rosMaxScale, ""),
		option{"topic", "a ROS name such as /cmd_vel", func(value string) bool {
			s.topic = value
			return topicName.MatchString(value)
		}},
		option{"stamped", "no value", func(value string) bool {
			s.isStamped = true
			return value == ""
		}})
	return s, err
}

// name leaves out the user, the password and the query, which may hold a token.
func (s rosSettings) name() string {
	return "ros:" + (&url.URL{Scheme: s.url.Scheme, Host: s.url.Host, Path: s.url.Path}).String()
}
