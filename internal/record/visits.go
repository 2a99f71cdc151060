package record

import "time"

// Visit is an unbroken stay on a page.
type Visit struct {
	Page     int
	From, To time.Duration
}

// Visits returns them in order. They cover the time from the first frame to the last.
func (r *Recording) Visits() (visits []Visit) {
	for _, frame := range r.Frames {
		last := len(visits) - 1
		if last >= 0 {
			visits[last].To = frame.Time
		}
		if last < 0 || visits[last].Page != frame.Page {
			visits = append(visits, Visit{frame.Page, frame.Time, frame.Time})
		}
	}
	return visits
}

// PageDescription sums up one page of a layout that has several.
type PageDescription struct {
	Name    string   `json:"name"`
	Targets []string `json:"targets"`
	Visits  int      `json:"visits"`
	Seconds float64  `json:"seconds"`
}

// DescribePages returns nil for a layout with one page.
func (r *Recording) DescribePages() (pages []PageDescription) {
	if r.Layout == nil || len(r.Layout.Pages) == 0 {
		return nil
	}
	for index, page := range r.Layout.AllPages() {
		pages = append(pages, PageDescription{Name: r.Layout.PageName(index), Targets: page.IDs()})
	}
	for _, v := range r.Visits() {
		if v.Page < len(pages) { // only loading the stimulus checks the layout against the frames
			pages[v.Page].Visits++
			pages[v.Page].Seconds += (v.To - v.From).Seconds()
		}
	}
	return pages
}
