package output

import (
	"net/url"
	"regexp"
	"strings"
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

func readROS(place string) (rosSettings, error) {
	// A password may have commas of its own.
	userEnd := strings.LastIndex(place, "@") + 1
	parts := strings.Split(place[userEnd:], ",")
	s := rosSettings{topic: "/cmd_vel", scale: 1}
	var err error
	s.url, err = url.Parse(place[:userEnd] + parts[0])
	if err != nil || s.url.Scheme != "ws" && s.url.Scheme != "wss" || s.url.Hostname() == "" ||
		strings.Count(place[:userEnd], "/") > 2 || strings.ContainsAny(place[:userEnd], "?#") {
		// Neither the URL nor the parser's error is shown, since a password cannot be told from the rest.
		return s, specErrorf("the output ros needs a WebSocket URL, as in ros:ws://127.0.0.1:9090, with " +
			"any / ? # or %% in a password percent-encoded")
	}
	s.speeds, err = readSpeeds("ros", parts[1:], rosMaxCmPerS,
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
