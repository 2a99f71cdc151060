package awake

// Inhibitor holds the requests to stay awake that were granted.
type Inhibitor struct {
	// Screen and Computer name who granted them.
	Screen, Computer []string
	releases         []func()
}

// Close lets the screen and the computer sleep again.
func (i *Inhibitor) Close() error {
	for _, release := range i.releases {
		release()
	}
	i.releases = nil
	return nil
}
