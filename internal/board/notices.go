package board

import (
	"fmt"
	"slices"
	"strings"
)

const mostNamed = 4 // in one sentence

// notices gathers what was left out or changed, as one sentence for each cause, however large the set.
type notices struct {
	causes   []string
	examples map[string][]string
}

func (n *notices) add(cause, example string) {
	if n.examples == nil {
		n.examples = map[string][]string{}
	}
	if n.examples[cause] == nil {
		n.causes = append(n.causes, cause)
	}
	if all := n.examples[cause]; !slices.Contains(all[:min(len(all), mostNamed)], example) {
		n.examples[cause] = append(all, example)
	}
}

func (n *notices) sentences() (all []string) {
	for _, cause := range n.causes {
		examples := n.examples[cause]
		var named []string
		for _, example := range examples[:min(len(examples), mostNamed)] {
			named = append(named, "“"+cut(example, 40)+"”")
		}
		list := strings.Join(named, ", ")
		if len(examples) > mostNamed {
			list += fmt.Sprintf(" and %d more", len(examples)-mostNamed)
		}
		all = append(all, cause+": "+list+".")
	}
	return all
}
