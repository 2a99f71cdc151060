package sim

import (
	"slices"
	"time"

	"fovea/internal/pointer"
	"fovea/internal/speller"
	"fovea/paradigm"
)

// Situation is what the participant can see of a free run with pages.
type Situation struct {
	Now          time.Duration
	Page         int
	IsFlickering bool
	// Speller writes in Fovea, and Keyboard in other programs. Both are nil unless some page writes.
	Speller, Keyboard *speller.Speller
	Grid              *paradigm.Grid // nil on a page with no cells
	// Command is the target with the border. Chosen is the last that did something, of so many.
	Command    string
	Chosen     *paradigm.Target
	Choices    int
	IsHeldBack func(position int) bool
}

// Errand is one thing that the virtual participant sets out to do. It is called in every frame until it
// is done, and serves once.
type Errand func(*Person, *Situation) (isDone bool)

// plan is owned by the goroutine that decodes.
type plan struct {
	errands []Errand
	endsRun bool
	// The last wish, and where it was made.
	id   string
	page int
}

// Plan gives it errands in place of any others, between runs. The run ends with the last.
func (p *Person) Plan(errands ...Errand) { p.plan = plan{errands: errands, endsRun: true} }

// Act goes on with its errands, and reports whether the run is to end.
func (p *Person) Act(s *Situation) (isDone bool) {
	for len(p.plan.errands) > 0 && p.plan.errands[0](p, s) {
		p.plan.errands = p.plan.errands[1:]
	}
	if len(p.plan.errands) > 0 {
		return false
	}
	p.want(s, paradigm.Idle)
	return p.plan.endsRun
}

// want turns the gaze to a target, once it has seen what is new. Until then the gaze stays where it
// was, also on a new page.
func (p *Person) want(s *Situation, id string) {
	if !s.IsFlickering && id != paradigm.Idle {
		return
	}
	if k, found := p.Layout.PageAt(s.Page).Find(id); found && (id == s.Command || s.IsHeldBack(k)) {
		id = paradigm.Idle // to choose it, it must look away first
	}
	if id == p.plan.id && s.Page == p.plan.page {
		return
	}
	delay := checkingTime
	if s.Page != p.plan.page || p.Layout.PageAt(s.Page).Writes() {
		delay += readingTime
	}
	p.plan.id, p.plan.page = id, s.Page
	p.intent.Store(&intent{id, p.Layout.PageAt(s.Page), s.Now + delay})
}

// approach wants the target that leads towards a page, and reports whether it is there or cannot be.
func (p *Person) approach(s *Situation, isGoal func(page *paradigm.Layout) bool) (isOver bool) {
	steps := p.Layout.StepsTo(func(index int) bool { return isGoal(p.Layout.PageAt(index)) })
	for _, t := range p.Layout.PageAt(s.Page).Targets {
		if to, found := p.Layout.FindPage(t.Opens); found && t.IsControl() && steps[s.Page] > 0 &&
			steps[to] == steps[s.Page]-1 {
			p.want(s, t.ID)
			break
		}
	}
	return steps[s.Page] < 0 || steps[s.Page] == 0 && s.IsFlickering
}

// Open goes to the page of a name.
func Open(name string) Errand {
	return func(p *Person, s *Situation) bool {
		index, _ := p.Layout.FindPage(name)
		return p.approach(s, func(page *paradigm.Layout) bool { return page == p.Layout.PageAt(index) })
	}
}

// Choose chooses the nearest target with an id.
func Choose(id string) Errand {
	before := -1
	has := func(page *paradigm.Layout) bool { return slices.Contains(page.IDs(), id) }
	return func(p *Person, s *Situation) bool {
		if before < 0 {
			before = s.Choices
		}
		if s.Choices > before && s.Chosen.ID == id || !p.Layout.AnyPage(has) {
			return true
		}
		if p.approach(s, has) {
			p.want(s, id)
		}
		return false
	}
}

// Write writes a text in Fovea, if there are keys for it.
func Write(text string) Errand {
	return write(text, func(s *Situation) *speller.Speller { return s.Speller })
}

// Type types a text into another program, if there are keys for it.
func Type(text string) Errand {
	return write(text, func(s *Situation) *speller.Speller { return s.Keyboard })
}

func write(text string, on func(*Situation) *speller.Speller) Errand {
	var typist *speller.Typist
	next, seen := "", -1
	return func(p *Person, s *Situation) (isDone bool) {
		keys := on(s)
		if typist == nil && keys != nil {
			typist, _ = speller.NewTypist(keys, text)
		}
		if typist == nil {
			return true
		}
		if seen != s.Choices {
			seen = s.Choices
			if next, isDone = typist.Next(keys); isDone {
				return true
			}
		}
		hasNext := func(page *paradigm.Layout) bool {
			_, found := page.Find(next)
			return found && keys.Has(page)
		}
		if p.approach(s, hasNext) {
			p.want(s, next)
			return !hasNext(p.Layout.PageAt(s.Page))
		}
		return false
	}
}

// Point narrows the grid until its middle lies in a part of the screen, and then chooses a target, such
// as that for a click. It goes back after a wrong step.
func Point(at paradigm.Rect, id string) Errand {
	goal := paradigm.Point{X: (at.Min.X + at.Max.X) / 2, Y: (at.Min.Y + at.Max.Y) / 2}
	hasGrid := func(page *paradigm.Layout) bool { columns, _ := page.GridSize(); return columns > 0 }
	before := -1
	return func(p *Person, s *Situation) bool {
		if before < 0 {
			before = s.Choices
		}
		if s.Choices > before && s.Chosen.ID == id || !p.Layout.AnyPage(hasGrid) {
			return true
		}
		if !p.approach(s, hasGrid) || s.Grid == nil {
			return false
		}
		area := s.Grid.Area
		isThere := at.Contains(paradigm.Point{
			X: (area.Min.X + area.Max.X) / 2, Y: (area.Min.Y + area.Max.Y) / 2,
		})
		page := p.Layout.PageAt(s.Page)
		_, canFinish := page.Find(id)
		for _, t := range page.Targets {
			switch cell := t.Input.Cell; {
			case isThere && canFinish:
				p.want(s, id)
			case cell != paradigm.Cell{} && pointer.Narrowed(*s.Grid, cell).Contains(goal),
				t.Input.Pointer == paradigm.Back && !area.Contains(goal):
				p.want(s, t.ID)
			}
		}
		return false
	}
}

// Steer drives the built-in robot along its track for a while, if there is one.
func Steer(length time.Duration) Errand {
	hasWaited := timer(length)
	return func(p *Person, s *Situation) bool {
		if p.pilot.Load() == nil {
			return true
		}
		if !p.approach(s, (*paradigm.Layout).Drives) {
			return false
		}
		p.plan.id = ""
		p.intent.Store(nil)
		return hasWaited(s.Now)
	}
}

// Wait looks at no target for a while.
func Wait(length time.Duration) Errand {
	hasWaited := timer(length)
	return Until(func(s *Situation) bool { return hasWaited(s.Now) })
}

// Until looks at no target until a condition holds.
func Until(holds func(*Situation) bool) Errand {
	return func(p *Person, s *Situation) bool {
		isDone := holds(s)
		if !isDone {
			p.want(s, paradigm.Idle)
		}
		return isDone
	}
}

// Do takes no time. It is for what others do meanwhile, and for taking notes.
func Do(do func(*Situation)) Errand {
	return Until(func(s *Situation) bool { do(s); return true })
}

// timer counts from its first call.
func timer(length time.Duration) (isOver func(now time.Duration) bool) {
	until := time.Duration(0)
	return func(now time.Duration) bool {
		if until == 0 {
			until = now + length
		}
		return now >= until
	}
}
