package decode

type adapter struct {
	state Adaptation
	undos int
}

func (a *adapter) enable(on bool) { a.state.InUse = on }

func (a *adapter) undo() { a.undos++ }
