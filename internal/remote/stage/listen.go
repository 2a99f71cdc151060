package stage

import (
	"cmp"
	"errors"
	"fmt"
	"net"
)

// minPublicSecret is the shortest secret for an address that other computers can reach.
const minPublicSecret = 16

// Listen listens on HOST:PORT. With no host that is loopback, and with no address a free port there.
func Listen(address, secret string) (net.Listener, error) {
	resolved, err := resolve(address, secret)
	if err != nil {
		return nil, err
	}
	listener, err := net.ListenTCP("tcp", resolved)
	if err != nil {
		return nil, fmt.Errorf("the overlay cannot listen (%w): choose another address, or port 0 for a "+
			"free one", err)
	}
	return listener, nil
}

func resolve(address, secret string) (*net.TCPAddr, error) {
	if secret == "" {
		return nil, errors.New("the overlay needs a secret, or any program could start the flicker: give " +
			"it a random one, and the controller the same")
	}
	resolved, err := net.ResolveTCPAddr("tcp", cmp.Or(address, ":0"))
	if err != nil {
		return nil, fmt.Errorf("the overlay cannot listen on %q (%w): give HOST:PORT", address, err)
	}
	if resolved.IP == nil {
		resolved.IP = net.IPv4(127, 0, 0, 1)
	}
	if !resolved.IP.IsLoopback() && len(secret) < minPublicSecret {
		return nil, fmt.Errorf("other computers can reach %s, so the secret could be guessed: use one "+
			"of %d characters or more, or listen on 127.0.0.1", address, minPublicSecret)
	}
	return resolved, nil
}
