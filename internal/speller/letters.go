package speller

const (
	wordEdge = ' ' // before a word's first letter and after its last
	// letterHistory is how many letters the next one is predicted from.
	letterHistory = 3
)

// letterModel counts the letters that follow each short run of letters. It predicts unknown words.
type letterModel map[string]map[rune]int

func (m letterModel) add(key string, n int) {
	letters := []rune(string(wordEdge) + key + string(wordEdge))
	for at := 1; at < len(letters); at++ {
		for from := max(0, at-letterHistory); from <= at; from++ {
			history := string(letters[from:at])
			if m[history] == nil {
				m[history] = map[rune]int{}
			}
			after := m[history]
			after[letters[at]] += n
			if after[letters[at]] == 0 {
				delete(after, letters[at])
			}
		}
	}
}

// next returns the probability of each letter of an alphabet, which includes wordEdge, after the
// beginning of a word. Longer histories are interpolated with shorter ones by Witten-Bell smoothing.
func (m letterModel) next(begun []rune, alphabet map[rune]bool) map[rune]float64 {
	letters := append([]rune{wordEdge}, begun...)
	p := make(map[rune]float64, len(alphabet))
	for r := range alphabet {
		p[r] = 1 / float64(len(alphabet))
	}
	for length := range min(letterHistory, len(letters)) + 1 {
		after := m[string(letters[len(letters)-length:])]
		total, kinds := 0, 0
		for r, count := range after {
			if alphabet[r] {
				total, kinds = total+count, kinds+1
			}
		}
		if total == 0 {
			break
		}
		for r := range p {
			p[r] = (float64(after[r]) + float64(kinds)*p[r]) / float64(total+kinds)
		}
	}
	return p
}
