package figures

import (
	"cmp"
	"slices"

	"fovea/paradigm"
)

// PageUse is what was done on one page.
type PageUse struct {
	Name    string        `json:"name"`
	Role    paradigm.Role `json:"role,omitempty"`
	Seconds float64       `json:"seconds"`
	Visits  []Period      `json:"visits"`
	Choices int           `json:"choices"`
	// Chosen has the targets that ever were, the commonest first.
	Chosen []Chosen `json:"chosen"`
}

// Chosen is how often a target was.
type Chosen struct {
	Target string `json:"target"`
	Count  int    `json:"count"`
}

// Waking is a first step out of rest.
type Waking struct {
	Time float64 `json:"time"`
	// Rested is the seconds of rest before it. Woke is false if no second step followed.
	Rested float64 `json:"rested"`
	Woke   bool    `json:"woke"`
}

// Command is a period of one, named by its target.
type Command struct {
	Period
	// Page is the name of the one that the target is on, if there are several.
	Page string `json:"page,omitempty"`
}

func (r *run) pageUses(free *Free) (uses []PageUse) {
	for index, page := range r.Layout.AllPages() {
		uses = append(uses,
			PageUse{Name: r.Layout.PageName(index), Role: page.Role, Visits: []Period{}, Chosen: []Chosen{}})
	}
	for _, v := range r.Visits() {
		use := &uses[v.Page]
		visit := Period{use.Name, r.seconds(v.From), r.seconds(v.To)}
		use.Visits, use.Seconds = append(use.Visits, visit), tidy(use.Seconds+visit.Seconds())
	}
	for _, command := range free.Commands {
		index, _ := r.Layout.FindPage(command.Page)
		uses[index].count(command.Name)
	}
	for _, use := range uses {
		slices.SortStableFunc(use.Chosen, func(a, b Chosen) int { return cmp.Compare(b.Count, a.Count) })
	}
	return uses
}

func (u *PageUse) count(target string) {
	k := slices.IndexFunc(u.Chosen, func(c Chosen) bool { return c.Target == target })
	if k < 0 {
		k, u.Chosen = len(u.Chosen), append(u.Chosen, Chosen{Target: target})
	}
	u.Chosen[k].Count++
	u.Choices++
}

func (r *run) wakings() []Waking {
	wakings, visits := []Waking{}, r.Visits()
	role := func(i int) paradigm.Role { return r.Layout.PageAt(visits[i].Page).Role }
	for i := 1; i < len(visits); i++ {
		if role(i-1) != paradigm.Resting || role(i) == paradigm.Resting {
			continue
		}
		next := i
		for next < len(visits) && role(next) == paradigm.Waking {
			next++
		}
		rest := visits[i-1]
		wakings = append(wakings, Waking{
			r.seconds(rest.To), tidy((rest.To - rest.From).Seconds()), next < len(visits) && role(next) == "",
		})
	}
	return wakings
}

// Visited returns the pages that were ever up.
func (d *Day) Visited() []PageUse {
	return slices.DeleteFunc(slices.Clone(d.Pages), func(u PageUse) bool { return len(u.Visits) == 0 })
}

// Share is that of the time on all pages.
func (d *Day) Share(use PageUse) float64 {
	total := 0.0
	for _, u := range d.Pages {
		total += u.Seconds
	}
	return use.Seconds / cmp.Or(total, 1)
}

// Choices counts those on all pages.
func (d *Day) Choices() (count int) {
	for _, use := range d.Pages {
		count += use.Choices
	}
	return count
}

// Woken counts the wakings that were completed.
func (d *Day) Woken() (count int) {
	for _, w := range d.Wakings {
		if w.Woke {
			count++
		}
	}
	return count
}
