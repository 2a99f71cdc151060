package picture

import "golang.org/x/sys/unix"

func limitMemory(pid int, bytes uint64) (release func(), _ error) {
	if err := unix.Prlimit(pid, unix.RLIMIT_CORE, &unix.Rlimit{}, nil); err != nil {
		return nil, err
	}
	return func() {}, unix.Prlimit(pid, unix.RLIMIT_DATA, &unix.Rlimit{Cur: bytes, Max: bytes}, nil)
}
