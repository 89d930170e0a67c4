package crashes

import (
	"fmt"
	"os"
	"strings"
)

// kills counts the processes that Linux's out-of-memory killer has ended since the machine started.
// Its signal cannot be told from a user's kill -9, except by this count. Elsewhere it is always 0.
type kills struct {
	Boot  string `json:"boot"`
	Count int64  `json:"count"`
}

func readKills() kills {
	boot, _ := os.ReadFile("/proc/sys/kernel/random/boot_id")
	counters, _ := os.ReadFile("/proc/vmstat")
	k := kills{Boot: strings.TrimSpace(string(boot))}
	_, count, _ := strings.Cut(string(counters), "\noom_kill ")
	_, _ = fmt.Sscan(count, &k.Count)
	return k
}

// since reports whether a process has been killed since an earlier count.
func (k kills) since(earlier kills) bool { return k.Boot == earlier.Boot && k.Count > earlier.Count }
