package voice

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestEachSynthesisersListIsRead(t *testing.T) {
	column := func(name, language, variant string) string { // as spd-say's source prints it
		return fmt.Sprintf("%25s%25s%25s\n", name, language, variant)
	}
	for _, c := range []struct {
		synthesiser
		listing, want string
	}{
		{
			say(), "Bad News            en_US    # Hello!\nEddy (German (Germany)) de_DE    # Hallo! # 2\n",
			"say:Bad News in en-us, say:Eddy (German (Germany)) in de-de",
		},
		{
			windows(), "\ufeffja-JP Microsoft Haruka Desktop\r\nde-DE it's; odd\r\n",
			"windows:Microsoft Haruka Desktop in ja-jp, windows:it's; odd in de-de",
		},
		{
			spdSay(), column("NAME", "LANGUAGE",
				"VARIANT") + column("Spanish (Latin America)", "es-419", "none") +
				column("German+Adam", "de", "Adam"),
			"spd-say:Spanish (Latin America) in es-419",
		},
	} {
		var got []string
		for _, v := range c.parse(c.listing, "de") {
			got = append(got, v.ID+" in "+v.language)
			if args := c.args(v, 100); slices.Contains(args, v.name) == (c.name == "windows") ||
				c.name == "windows" && strings.Contains(fmt.Sprint(args), v.name) {
				t.Errorf("%s is started with %q", v.ID, args)
			}
		}
		if strings.Join(got, ", ") != c.want {
			t.Errorf("read %q, want %s", got, c.want)
		}
	}
}
