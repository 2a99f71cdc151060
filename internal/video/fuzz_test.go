package video

import (
	"bufio"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"

	"fovea/internal/testutil/fuzztest"
)

func FuzzPicturesAreBoundedHoweverTheyAreSplit(f *testing.F) {
	f.Add(fmt.Appendf(nil, pamHeader+"\n bcdefg"+pamHeader+"ab", 2, 1, 1, 1), byte(6))
	f.Add(fmt.Appendf(nil, pamHeader, 1<<40, -1), byte(0))
	f.Fuzz(func(t *testing.T, data []byte, piece byte) {
		fuzztest.LimitMemory(t, 64)
		read := func(piece int) (pictures []string) {
			var feed Feed
			for r := bufio.NewReader(fuzztest.NewPeer(data, piece)); readPicture(r, &feed) == nil; {
				feed.Publish(0)
				picture, _ := feed.Newest()
				if picture.Rect.Empty() || !strings.Contains(string(data), "\n"+string(picture.Pix)) {
					t.Fatalf("the picture %v is not in the stream", picture)
				}
				pictures = append(pictures, string(picture.Pix))
			}
			return pictures
		}
		if whole, cut := read(1<<20), read(1+int(piece)); !slices.Equal(whole, cut) {
			t.Errorf("whole %q, in pieces %q", whole, cut)
		}
	})
}

func FuzzTheLogGivesOneLineHoweverItIsSplit(f *testing.F) {
	f.Add([]byte("[info]  Duration: 00:00:10\n[rtsp @ 0x1] [error] refused \r\n[fatal] cut"), byte(3))
	f.Fuzz(func(t *testing.T, text []byte, piece byte) {
		read := func(piece int) (lastError string, recorded int) {
			log := logReader{onRecorded: func() { recorded++ }}
			for part := range slices.Chunk(text, piece) {
				_, _ = log.Write(part)
			}
			return log.lastError, recorded
		}
		whole, n := read(1 << 20)
		if cut, m := read(1 + int(piece)); cut != whole || m != n || strings.Contains(whole, "\n") {
			t.Errorf("whole %q and %d, in pieces %q and %d", whole, n, cut, m)
		}
	})
}

// The address is only read: nothing is dialled.
func FuzzACamerasPasswordIsNeverShownOrStored(f *testing.F) {
	f.Add("admin", "", "", ":554/live?channel=1")
	f.Add("admin", "pasted\n", "", "")
	f.Add("a@b", "/?", "#@ ", "")
	f.Fuzz(func(t *testing.T, user, before, after, rest string) {
		const secret = "hunter2"
		if strings.Contains(user+rest, secret) {
			return
		}
		spec := "rtsp://" + url.PathEscape(user) + ":" + before + secret + after + "@127.0.0.1" + rest
		in, err := streamInput(spec)
		shown := fmt.Sprint(err, WithoutPassword(spec))
		if err == nil {
			shown += in.name + in.redact("opening "+in.address+" failed")
		}
		if strings.Contains(shown, secret) {
			t.Errorf("it shows %q", shown)
		}
	})
}
