package reconvolution

import "testing"

func TestEachUndoTakesBackOneMoreCommand(t *testing.T) {
	b := &buffer{commands: make([]command, 3)}
	for range 2 {
		b.commands = append(b.commands, command{})
		b.undo()
	}
	for i, want := range []bool{false, true, true, false, false} {
		if b.commands[i].isUndone != want {
			t.Errorf("three commands and two undoings left %+v", b.commands)
		}
	}
}
