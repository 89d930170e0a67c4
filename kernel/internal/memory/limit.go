package memory

import (
	"fmt"
	"io/fs"
	"math"
	"os"
	"path"
	"runtime/debug"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sys/unix"
)

// unlimited stands for a limit that is not set or not known.
const unlimited = math.MaxInt64

// A Limit is in bytes.
type Limit struct {
	// Total is for the process and its children together.
	Total int64
	// Own is for the process alone. It comes from ulimit, which holds for each process by itself.
	Own int64
}

// NewLimit returns the limit of so many bytes in all. The process itself gets at most a third of what ulimit -v
// and -d leave it now. Go's heap has holes, C's cannot use them, and either ends the process if it is refused a block.
func NewLimit(total int64) Limit {
	now := statusOf(os.Getpid())
	room := min(softLimit(unix.RLIMIT_AS)-now.addressSpace, softLimit(unix.RLIMIT_DATA)-now.data)
	return Limit{Total: total, Own: now.resident + max(room, 0)/3}
}

// PaceCollector has the Go runtime collect as often as the limit needs, until restore is called.
// Otherwise the heap grows to twice what is alive, and faster than a Guard can act.
func (l Limit) PaceCollector() (restore func()) {
	usual := debug.SetMemoryLimit(-1)
	debug.SetMemoryLimit(min(usual, l.Total, l.Own))
	return sync.OnceFunc(func() { debug.SetMemoryLimit(usual) })
}

func softLimit(resource int) int64 {
	var limit unix.Rlimit
	if err := unix.Getrlimit(resource, &limit); err != nil {
		return unlimited
	}
	return int64(min(limit.Cur, unlimited))
}

// Exceeded is the error of a call that is over a limit by itself.
type Exceeded struct {
	Bytes int64
	// Ulimit says that this is the Limit's Own.
	Ulimit bool
}

func (e *Exceeded) Error() string { return fmt.Sprintf("more than %d bytes are needed", e.Bytes) }

// check returns nil if the use is within the limit.
func (l Limit) check(u use) *Exceeded {
	switch {
	case u.own > l.Own && l.Own < l.Total:
		return &Exceeded{Bytes: l.Own, Ulimit: true}
	case u.own+u.children > l.Total:
		return &Exceeded{Bytes: l.Total}
	}
	return nil
}

// Granted returns the memory of the machine, or of this process's control group if that is less.
func Granted() int64 { return min(physical(), groupLimit(os.DirFS("/"))) }

// groupLimit returns the least limit of the process's control groups and of those above them, as
// Docker, Slurm and systemd set them. In a container only the top of a group's path may be there.
func groupLimit(root fs.FS) int64 {
	least := int64(unlimited)
	memberships, _ := fs.ReadFile(root, "proc/self/cgroup") // Without the file there are no groups.
	for line := range strings.Lines(string(memberships)) {
		_, line, _ = strings.Cut(strings.TrimSpace(line), ":")
		controllers, group, _ := strings.Cut(line, ":")
		var mount string
		var files []string
		switch {
		case controllers == "": // version 2
			mount, files = "sys/fs/cgroup", []string{"memory.max", "memory.high"}
		case strings.Contains(","+controllers+",", ",memory,"):
			mount, files = "sys/fs/cgroup/memory", []string{"memory.limit_in_bytes"}
		}
		for _, dir := range withParents(path.Clean("/" + group)) {
			for _, file := range files {
				least = min(least, readLimit(root, path.Join(mount, dir, file)))
			}
		}
	}
	return least
}

func withParents(dir string) []string {
	if dir == "/" {
		return []string{dir}
	}
	return append(withParents(path.Dir(dir)), dir)
}

// readLimit reads a file that holds a number of bytes, or "max", or is not there.
func readLimit(root fs.FS, name string) int64 {
	text, _ := fs.ReadFile(root, name)
	limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64)
	if err != nil {
		return unlimited
	}
	return limit
}
