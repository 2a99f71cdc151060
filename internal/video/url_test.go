package video

import "testing"

func TestAStoredAddressHasNoPassword(t *testing.T) {
	for spec, want := range map[string]string{
		"rtsp://nurse:s3:c@ret@cam:554/live":             "rtsp://nurse@cam:554/live",
		"http://cam:8080/?action=stream":                 "http://cam:8080/?action=stream",
		"http://cam/v.cgi?user=a&pwd=s3cret&res=2":       "http://cam/v.cgi?user=a&pwd=&res=2",
		"https://cam/v?loginpas=s3cret&Password=s3cret2": "https://cam/v?loginpas=&Password=",
		"films/key=1.mp4":                                "films/key=1.mp4",
	} {
		if got := WithoutPassword(spec); got != want {
			t.Errorf("%s became %s", spec, got)
		}
	}
}
