//go:build !linux && !windows

package sound

import (
	"context"
	"errors"
)

func play(context.Context, clip) error {
	return errors.New("sounds are played only on Linux and Windows: keep the operator's page open")
}
