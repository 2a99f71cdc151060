package speller

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fovea/internal/testutil/slow"
)

// opticks is from Newton's Opticks, which is in the public domain, less what the layout cannot type.
const opticks = `My Design in this Book is not to explain the Properties of Light by Hypotheses, but
to propose and prove them by Reason and Experiments. In a very dark Chamber, at a round Hole, about
one third Part of an Inch broad, made in the Shut of a Window, I placed a Glass Prism, whereby the
Beam of the Sun s Light, which came in at that Hole, might be refracted upwards toward the opposite
Wall of the Chamber, and there form a colour d Image of the Sun.`

// licence is from the preamble of the GNU General Public License, version 3.
const licence = `The licenses for most software and other practical works are designed to take away your
freedom to share and change the works. When we speak of free software, we are referring to freedom,
not price.`

func TestPredictionSavesKeysOnUnseenText(t *testing.T) {
	slow.Test(t)
	layout := builtIn(t, "speller")
	for name, text := range map[string]string{"Opticks": opticks, "licence": licence} {
		text = strings.Join(strings.Fields(text), " ")
		typist, err := NewTypist(New(layout, nil), text)
		check(t, err)
		write := func(v *Vocabulary) (keys, bits float64) {
			s := New(layout, v)
			for id, done := typist.Next(s); !done; id, done = typist.Next(s) {
				keys, bits = keys+1, bits-math.Log2(priorOf(s, id))
				s.Press(id)
			}
			if !strings.EqualFold(s.Text(), text+" ") || typist.Correct(s) != len(text) {
				t.Errorf("wrote %q, with %d right", s.Text(), typist.Correct(s))
			}
			return keys / float64(len(text)), bits / keys
		}
		plain, plainBits := write(nil)
		predicted, bits := write(NewVocabulary())
		t.Logf("%s, %d characters: %.2f keys each without prediction, %.2f with (%.2f times); "+
			"%.2f and %.2f bits a key", name, len(text), plain, predicted, plain/predicted, plainBits, bits)
		if plain < 1.3*predicted || bits > plainBits-1 {
			t.Errorf("%s: prediction saves too little", name)
		}
	}
}

func TestTheTypistRecoversFromAnyMistakeAndPriorsStaySound(t *testing.T) {
	slow.Test(t)
	const text = "hello. i need a little coffee. see you soon"
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range slices.Repeat([]string{"speller", "speller", "bin32", "p300"}, 8) {
		layout := builtIn(t, name)
		ids, s := layout.IDs(), New(layout, NewVocabulary())
		typist, err := NewTypist(New(layout, nil), text)
		check(t, err)
		for range 1000 {
			id, done := typist.Next(s)
			if done {
				break
			}
			if random.Float64() < 0.3 {
				id = ids[random.IntN(len(ids))]
			}
			s.Press(id)
			priors, sum := s.Priors(), 0.0
			for _, p := range priors {
				sum += p
			}
			if !(math.Abs(sum-1) < 1e-9 && slices.Min(priors) >= 0.1999/float64(len(ids))) {
				t.Fatalf("%s after %q: priors %v", name, s.Text(), priors)
			}
		}
		if got := strings.TrimSpace(s.Text()); got != "Hello. I need a little coffee. See you soon" {
			t.Errorf("%s: wrote %q", name, got)
		}
	}
}

func TestTheTypistChoosesTheShortWay(t *testing.T) {
	layout := builtIn(t, "speller")
	typist, err := NewTypist(New(layout, nil), "Tomorrow ZZ")
	check(t, err)
	for _, c := range []struct {
		keys, want string
		correct    int
	}{
		{"t o m o", "suggestion-1", 4},
		{"t o m o suggestion-1 z", "again", 10},
		{"t x", "backspace", 1},
		{"t o m o suggestion-1 suggestion-1", "undo", 9},
		{"t page", "page", 1},
		{"page pause", "pause", 0},
	} {
		s := New(layout, NewVocabulary())
		press(s, c.keys)
		if id, _ := typist.Next(s); id != c.want || typist.Correct(s) != c.correct {
			t.Errorf("after %s: %s with %d right, want %s with %d",
				c.keys, id, typist.Correct(s), c.want, c.correct)
		}
	}
}

func TestWithNoBackspaceTheTypistWritesOn(t *testing.T) {
	s := New(keyboard("abc"), nil)
	typist, err := NewTypist(s, "abc")
	check(t, err)
	press(s, "a a")
	id, _ := typist.Next(s)
	s.Press(id)
	if _, done := typist.Next(s); !done || s.Text() != "Aac" {
		t.Errorf("wrote %q, done %v", s.Text(), done)
	}
}

func TestATextThatCannotBeTypedIsRefused(t *testing.T) {
	for text, want := range map[string]string{"room 7": "no key for '7'", " \n": "empty"} {
		_, err := NewTypist(New(builtIn(t, "speller"), nil), text)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q gave %v", text, err)
		}
	}
}
