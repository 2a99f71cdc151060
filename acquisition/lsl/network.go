package lsl

import (
	"context"
	"fmt"
	"net"
	"net/netip"
	"slices"
	"syscall"
)

// Network says how far streams are sought and offered. The zero value stays on this computer.
type Network struct {
	// Peers are the names or IPv4 addresses of other computers. They are asked for their streams,
	// and may read an outlet.
	Peers []string
	// Discover asks the whole local network by multicast and broadcast, and lets anyone read an outlet.
	Discover bool

	ports *ports // nil but in tests, which must not meet other programs' streams
}

// ports are where outlets listen: all on the shared one, and each on one of its own.
type ports struct {
	shared uint16
	own    []uint16
}

func standardPorts() ports {
	p := ports{shared: 16571}
	for port := uint16(16572); port <= 16603; port++ {
		p.own = append(p.own, port)
	}
	return p
}

var (
	loopback  = netip.MustParseAddr("127.0.0.1")
	broadcast = netip.MustParseAddr("255.255.255.255")
	// groups are liblsl's multicast addresses for the link and the site.
	groups = []netip.Addr{netip.MustParseAddr("224.0.0.183"), netip.MustParseAddr("239.255.172.215")}
)

// scope is a Network whose names have been looked up.
type scope struct {
	ports
	peers    []netip.Addr
	discover bool
}

func (n Network) resolve(ctx context.Context) (scope, error) {
	s := scope{ports: standardPorts(), discover: n.Discover}
	if n.ports != nil {
		s.ports = *n.ports
	}
	for _, peer := range n.Peers {
		addresses, err := net.DefaultResolver.LookupNetIP(ctx, "ip4", peer)
		if err != nil {
			return scope{}, fmt.Errorf("finding the LSL peer %q: %w: "+
				"give a computer's name or IPv4 address, with no port", peer, err)
		}
		for _, address := range addresses {
			s.peers = append(s.peers, address.Unmap())
		}
	}
	return s, nil
}

func (s scope) local() bool {
	remote := func(a netip.Addr) bool { return !a.IsLoopback() }
	return !s.discover && !slices.ContainsFunc(s.peers, remote)
}

// listenAddress returns what a socket that waits for others is bound to.
func (s scope) listenAddress(port uint16) netip.AddrPort {
	if s.local() {
		return netip.AddrPortFrom(loopback, port)
	}
	return netip.AddrPortFrom(netip.IPv4Unspecified(), port)
}

func (s scope) admits(address netip.Addr) bool {
	return s.discover || address.IsLoopback() || slices.Contains(s.peers, address.Unmap())
}

func (s scope) listenUDP(port uint16) (*net.UDPConn, error) {
	return net.ListenUDP("udp4", net.UDPAddrFromAddrPort(s.listenAddress(port)))
}

// listenShared opens the port that all outlets of a computer have in common.
func (s scope) listenShared() (*net.UDPConn, error) {
	config := net.ListenConfig{Control: func(_, _ string, raw syscall.RawConn) error {
		return control(raw, func(socket handle) error {
			return syscall.SetsockoptInt(socket, syscall.SOL_SOCKET, syscall.SO_REUSEADDR, 1)
		})
	}}
	conn, err := config.ListenPacket(context.Background(), "udp4", s.listenAddress(s.shared).String())
	if err != nil {
		return nil, err
	}
	shared := conn.(*net.UDPConn)
	if s.discover {
		for _, local := range interfaceAddresses() {
			for _, group := range groups {
				request := &syscall.IPMreq{Multiaddr: group.As4(), Interface: local.As4()}
				// Not every interface can multicast, and the others still serve.
				_ = setOption(shared, func(h handle) error {
					return syscall.SetsockoptIPMreq(h, syscall.IPPROTO_IP, syscall.IP_ADD_MEMBERSHIP, request)
				})
			}
		}
	}
	return shared, nil
}

// send sends a query wherever the scope reaches. Most of those places have no listener or no route,
// so failures mean nothing.
func (s scope) send(conn *net.UDPConn, query []byte) {
	s.sendToOutlets(conn, query, loopback)
	for _, peer := range s.peers {
		s.sendToOutlets(conn, query, peer)
		_, _ = conn.WriteToUDPAddrPort(query, netip.AddrPortFrom(peer, s.shared))
	}
	if !s.discover {
		return
	}
	_, _ = conn.WriteToUDPAddrPort(query, netip.AddrPortFrom(broadcast, s.shared))
	for _, local := range interfaceAddresses() {
		err := setOption(conn, func(h handle) error {
			return syscall.SetsockoptInet4Addr(h, syscall.IPPROTO_IP, syscall.IP_MULTICAST_IF, local.As4())
		})
		if err != nil {
			continue
		}
		for _, group := range groups {
			_, _ = conn.WriteToUDPAddrPort(query, netip.AddrPortFrom(group, s.shared))
		}
	}
}

func (p ports) sendToOutlets(conn *net.UDPConn, query []byte, host netip.Addr) {
	for _, port := range p.own {
		_, _ = conn.WriteToUDPAddrPort(query, netip.AddrPortFrom(host, port))
	}
}

func interfaceAddresses() (addresses []netip.Addr) {
	all, _ := net.InterfaceAddrs() // with none, the broadcast remains
	for _, address := range all {
		if prefix, err := netip.ParsePrefix(address.String()); err == nil && prefix.Addr().Is4() {
			addresses = append(addresses, prefix.Addr())
		}
	}
	return addresses
}

func setOption(conn *net.UDPConn, set func(handle) error) error {
	raw, err := conn.SyscallConn()
	if err != nil {
		return err
	}
	return control(raw, set)
}

func control(raw syscall.RawConn, set func(handle) error) (result error) {
	if err := raw.Control(func(socket uintptr) { result = set(handle(socket)) }); err != nil {
		return err
	}
	return result
}
