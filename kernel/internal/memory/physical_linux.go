package memory

import "golang.org/x/sys/unix"

// physical returns the memory of the machine.
func physical() int64 {
	var info unix.Sysinfo_t
	if err := unix.Sysinfo(&info); err != nil {
		return unlimited
	}
	return int64(info.Totalram) * int64(info.Unit)
}
