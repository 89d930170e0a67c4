package standing

import (
	"os"
	"strconv"

	"golang.org/x/sys/unix"
)

// withoutInherited returns the ExtraFiles of a command that inherits no descriptor above the standard three.
//
// Go closes the files that it opened itself, but passes on those that this process was given, such as a
// shell's lock or the end of a pipe. A daemon would hold them for ever. A nil file is closed in the child.
func withoutInherited() []*os.File {
	const standard = 3
	highest := standard - 1
	entries, _ := os.ReadDir("/dev/fd") // Both Linux and macOS list the open descriptors there.
	for _, entry := range entries {
		descriptor, _ := strconv.Atoi(entry.Name())
		flags, err := unix.FcntlInt(uintptr(descriptor), unix.F_GETFD, 0)
		if err == nil && flags&unix.FD_CLOEXEC == 0 {
			highest = max(highest, descriptor)
		}
	}
	return make([]*os.File, highest+1-standard)
}
