package cli

import (
	"context"
	"fmt"
	"strings"

	"fovea/internal/amplifier"
	"fovea/internal/setup"
)

type listCommand struct {
	JSON      bool `name:"json" help:"Print JSON."`
	BrainFlow bool `name:"brainflow" help:"List the boards that BrainFlow's library offers instead."`
	networkFlags
}

func (*listCommand) Help() string {
	return "No serial port is opened, so a port's device is only guessed at.\n\nExample:\n\n\tfovea list"
}

func (c *listCommand) Run(ctx context.Context, out *console) error {
	if c.BrainFlow {
		boards, err := amplifier.ListBoards()
		if err != nil {
			return err
		}
		return c.print(out, boards)
	}
	var chosen setup.Setup
	c.setNetwork(&chosen)
	found, remarks := amplifier.List(ctx, chosen.Network())
	for _, remark := range remarks {
		out.say("%s", remark)
	}
	return c.print(out, found)
}

func (c *listCommand) print(out *console, found []amplifier.Found) error {
	if c.JSON {
		return out.printJSON(found)
	}
	if len(found) == 0 {
		return nil
	}
	rows := make([]string, len(found))
	for i, item := range found {
		rows[i] = fmt.Sprintf("%s\t%s\t%s", item.Kind, oneCell(item.Name), oneCell(item.Description))
	}
	return out.print("%s", strings.TrimSuffix(table(rows), "\n"))
}
