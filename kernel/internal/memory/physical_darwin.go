package memory

import "golang.org/x/sys/unix"

// physical returns the memory of the machine.
func physical() int64 {
	bytes, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return unlimited
	}
	return int64(bytes)
}
