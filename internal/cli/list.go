package cli

import (
	"context"
	"fmt"
	"strings"

	"fovea/internal/amplifier"
	"fovea/internal/setup"
)

type listCommand struct {
	JSON bool `name:"json" help:"Print JSON."`
	networkFlags
}

func (*listCommand) Help() string {
	return "No serial port is opened, so a port's device is only guessed at.\n\nExample:\n\n\tfovea list"
}

func (c *listCommand) Run(ctx context.Context, out *console) error {
	var chosen setup.Setup
	c.setNetwork(&chosen)
	found, remarks := amplifier.List(ctx, chosen.Network())
	for _, remark := range remarks {
		out.say("%s", remark)
	}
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
