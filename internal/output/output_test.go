package output

import (
	"errors"
	"strings"
	"testing"
)

func TestAWrongSpecIsRefusedWithItsRemedy(t *testing.T) {
	for spec, want := range map[string]string{
		"":                                         "choose udp:HOST:PORT",
		"lsl:name":                                 "choose udp:HOST:PORT",
		"udp:5005":                                 "udp:127.0.0.1:5005",
		"udp::5005":                                "needs a host",
		"tcp:127.0.0.1:65536":                      "1 to 65535",
		"epuck":                                    "needs a serial port",
		"epuck:none,speed=10.1":                    "limit of 10 cm/s",
		"epuck:none,speed=-1":                      "from 0.1",
		"epuck:none,speed=NaN":                     "a number",
		"epuck:none,speed=2,5":                     "decimals have a point",
		"epuck:none,speed=2,speed=3":               "once",
		"epuck:none,turn=91":                       "limit of 90 degrees",
		"epuck:none,wheel=4.1":                     "from 35",
		"epuck:none,stamped":                       "speed, turn, wheel",
		"ros:127.0.0.1:1":                          "ros:ws://",
		"ros:ws://127.0.0.1:1,speed=51":            "limit of 50 cm/s",
		"ros:ws://127.0.0.1:1,scale=101":           "limit of 100",
		"ros:ws://127.0.0.1:1,topic=a b":           "a ROS name",
		"ros:ws://127.0.0.1:1,stamped=no":          "no value",
		"ws://me:secret@127.0.0.1:1":               "no output",
		"ros:ws://me:secret%@127.0.0.1:1":          "percent-encoded",
		"ros:ws://127.0.0.1:1/secret@127.0.0.1:1":  "percent-encoded",
		"ros:ws://127.0.0.1:1#secret@127.0.0.1:1":  "percent-encoded",
		"ros:ws://me:a,secret@127.0.0.1:1,fast=on": "fast=on",
	} {
		_, err := Open(spec, around)
		if !errors.As(err, &SpecError{}) || !strings.Contains(err.Error(), want) ||
			strings.Contains(err.Error(), "secret") {
			t.Errorf("%q gives %v, want a SpecError with %q and no password", spec, err, want)
		}
	}
}
