package paradigm

import "testing"

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func correlation(a, b Code, shift int) int {
	sum := 0
	for n := range a {
		if sum--; a[n] == b.At(n+shift) {
			sum += 2
		}
	}
	return sum
}

func TestMSequencesResembleNoShiftOfThemselves(t *testing.T) {
	for _, bits := range []int{31, 63, 127, 255} {
		code := must(MSequence(bits))
		for shift := 1; shift < bits; shift++ {
			if got := correlation(code, code, shift); got != -1 {
				t.Fatalf("%d bits, shift %d: correlation %d", bits, shift, got)
			}
		}
	}
	if _, err := MSequence(64); err == nil {
		t.Error("64 bits passed")
	}
}

func TestTheDefaultCodeComesFromTheShiftRegister(t *testing.T) {
	code, _ := must(BuiltIn("drive")).SharedCode()
	if got := must(MSequence(63)).String(); got != code.String() {
		t.Errorf("got %s, want %s", got, code)
	}
}

// Gold 1967: any two codes correlate at -1, -t or t-2, where t = 2^⌊(n+2)/2⌋ + 1.
func TestGoldCodesHaveThreeCorrelations(t *testing.T) {
	for bits, bound := range map[int]int{31: 9, 63: 17, 127: 17} {
		family := must(GoldCodes(bits))
		if len(family) != bits+2 {
			t.Fatalf("%d bits: %d codes", bits, len(family))
		}
		for _, other := range family[1:] {
			for shift := range bits {
				if c := correlation(family[0], other, shift); c != -1 && c != -bound && c != bound-2 {
					t.Fatalf("%d bits: correlation %d", bits, c)
				}
			}
		}
	}
}

func TestModulatedFollowsEachBitWithItsOpposite(t *testing.T) {
	if got := must(ParseCode("110 0")).Modulated().String(); got != "10100101" {
		t.Errorf("got %s", got)
	}
}
