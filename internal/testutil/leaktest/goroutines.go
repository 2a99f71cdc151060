package leaktest

import (
	"fmt"
	"os"

	"go.uber.org/goleak"
)

// Tests is a [testing.M].
type Tests interface{ Run() int }

// Checked returns tests that also fail if they leave a goroutine behind. It is for a TestMain that
// hands them to another Main; any other calls [goleak.VerifyTestMain].
func Checked(m Tests) Tests { return checked{m} }

type checked struct{ Tests }

func (c checked) Run() int {
	before := goleak.IgnoreCurrent()
	if code := c.Tests.Run(); code != 0 {
		return code
	}
	if err := goleak.Find(before); err != nil {
		fmt.Fprintln(os.Stderr, "The tests passed, but", err)
		return 1
	}
	return 0
}
