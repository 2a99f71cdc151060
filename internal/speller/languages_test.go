package speller

import (
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fovea/paradigm"
)

func suggested(s *Speller) (words []string) {
	for k, label := range s.Writing().Labels {
		if s.layout.Targets[k].Key == paradigm.Suggestion && label != "" {
			words = append(words, label)
		}
	}
	return words
}

func TestSuggestionsAreInTheKeyboardsLanguage(t *testing.T) {
	for _, c := range [][3]string{
		{
			"de", "Ich habe Sch", "Schmerzen",
		}, {"es", "Me duele la e", "espalda"}, {"ru", "У меня б", "болит"},
		{"ja", "みずをく", "ください"}, {"ja", "あたまが", "いたい"}, {"ja", "ぽちをよん", "よんで"}, {"ja", "はい。あり", "ありがとう"},
	} {
		s := New(builtIn(t, "keyboard-"+c[0]), VocabularyOf(c[0]))
		if s.Resume(c[1]); !slices.Contains(suggested(s), c[2]) {
			t.Errorf("after %q come %q, want %s", c[1], suggested(s), c[2])
		}
	}
	for _, tag := range []string{"de-CH", "fr"} {
		s := New(builtIn(t, "keyboard-de"), VocabularyOf(tag))
		if s.Resume("Th"); len(suggested(s)) > 0 {
			t.Errorf("%s offers %q", tag, suggested(s))
		}
	}
}

// The texts are model-written like the vocabularies, but are not among their sentences.
func TestPredictionSavesKeysInEachLanguage(t *testing.T) {
	for tag, text := range map[string]string{
		"de": "Meine Tochter kommt am Sonntag. Bitte bring mir morgen eine Zeitung und frische Blumen.",
		"es": "Mi hija viene el domingo. Por favor, trae mañana un periódico y flores frescas.",
		"ru": "Моя дочь приедет в воскресенье. Пожалуйста, принеси завтра газету и свежие цветы.",
		"ja": "むすめがにちようびにきます。あしたしんぶんときれいなはなをもってきてください。",
	} {
		layout := builtIn(t, "keyboard-"+tag)
		typist, err := NewTypist(New(layout, nil), text)
		check(t, err)
		write := func(v *Vocabulary) (keys float64) {
			s := New(layout, v)
			for id, done := typist.Next(s); !done && keys < 1000; id, done = typist.Next(s) {
				for _, page := range slices.Backward(s.pages) {
					if _, found := page.Find(id); found {
						s.Turn(page)
					}
				}
				if sum := floats.Sum(s.Priors()); !(math.Abs(sum-1) < 1e-9) || slices.Min(s.Priors()) <= 0 {
					t.Fatalf("after %q the priors are %v", s.Text(), s.Priors())
				}
				s.Press(id)
				keys++
			}
			if strings.TrimSpace(s.Text()) != text {
				t.Errorf("wrote %q", s.Text())
			}
			return keys
		}
		plain, predicted := write(nil), write(VocabularyOf(tag))
		t.Logf("%s: %g keys without prediction, %g with", tag, plain, predicted)
		if plain < 1.25*predicted {
			t.Errorf("%s: prediction saves too little", tag)
		}
	}
}

func TestEveryBuiltInWordCanBeTypedAndIsMarked(t *testing.T) {
	for _, tag := range []string{"de", "es", "ja", "ru"} {
		s := New(builtIn(t, "keyboard-"+tag), nil)
		v := VocabularyOf(tag)
		typable := v.typable(keySet{alphabet: s.alphabet, keyFor: s.keyFor})
		if len(
			typable,
		) < 250 || len(typable) != len(v.words) || !strings.Contains(otherLanguage(tag), "model-written") {
			t.Errorf("%s: %d of %d words can be typed, or it is not marked", tag, len(typable), len(v.words))
		}
	}
}
