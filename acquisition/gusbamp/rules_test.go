package gusbamp

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

func TestTheUdevRuleCoversEveryKind(t *testing.T) {
	rules, err := os.ReadFile("../../packaging/70-fovea.rules")
	must(t, err)
	for _, kind := range kinds {
		match := fmt.Sprintf(`ATTR{idVendor}=="%04x", ATTR{idProduct}=="%04x"`, kind.Vendor, kind.Product)
		if !strings.Contains(string(rules), match) {
			t.Errorf("no rule has %s", match)
		}
	}
}
