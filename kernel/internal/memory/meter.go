package memory

// #include <stdlib.h>
// #ifdef __GLIBC__
// #include <malloc.h>
// static void trim_c_heap(void) { malloc_trim(0); }
// #else
// static void trim_c_heap(void) {}
// #endif
import "C"

import (
	"fmt"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// A use is the bytes that the process has itself, and that its children have.
type use struct{ own, children int64 }

// A meter measures the use of memory.
type meter interface {
	// read returns all that is held, and the part of it that was needed at the last collection.
	read() (held, needed use)
	// collect returns once the garbage that there is now has been found.
	collect()
}

type processMeter struct{ children func() []int }

// read takes the larger of two counts. The system's has the memory
// of the C libraries, and Go's has the blocks that are not yet touched.
func (m processMeter) read() (held, needed use) {
	var total, released, free, unused, objects, live int64
	readMetrics(map[string]*int64{
		"/memory/classes/total:bytes":         &total,
		"/memory/classes/heap/released:bytes": &released,
		"/memory/classes/heap/free:bytes":     &free,
		"/memory/classes/heap/unused:bytes":   &unused,
		"/memory/classes/heap/objects:bytes":  &objects,
		"/gc/heap/live:bytes":                 &live,
	})
	held.own = max(statusOf(os.Getpid()).resident, total-released)
	for _, pid := range m.children() {
		held.children += statusOf(pid).resident
	}
	needed = held
	needed.own -= free + unused + max(objects-live, 0)
	return held, needed
}

// collect does not wait for the sweep, nor for the return of the memory to the system.
// Those yield the core after every few pages, and take seconds while the calls keep all cores busy.
func (processMeter) collect() {
	C.trim_c_heap()
	allBefore, forcedBefore := collections()
	done := make(chan struct{})
	go func() {
		debug.FreeOSMemory()
		close(done)
	}()
	for {
		select {
		case <-done:
			return
		case <-time.After(time.Millisecond):
		}
		// Of the runtime's own collections, the first to end may have begun too early.
		if all, forced := collections(); forced > forcedBefore || all > allBefore+1 {
			return
		}
	}
}

func collections() (all, forced int64) {
	readMetrics(map[string]*int64{"/gc/cycles/total:gc-cycles": &all, "/gc/cycles/forced:gc-cycles": &forced})
	return all, forced
}

// readMetrics reads the runtime's counters of these names, all at one moment.
func readMetrics(values map[string]*int64) {
	var samples []metrics.Sample
	for name := range values {
		samples = append(samples, metrics.Sample{Name: name})
	}
	metrics.Read(samples)
	for _, sample := range samples {
		*values[sample.Name] = int64(sample.Value.Uint64())
	}
}

// A status is a process's memory in bytes. resident leaves out the pages of files, such as the program's.
type status struct{ addressSpace, resident, data int64 }

// statusOf returns zeros if the process has ended, or the system has no /proc.
func statusOf(pid int) status {
	text, _ := os.ReadFile(fmt.Sprintf("/proc/%d/statm", pid))
	var size, resident, files, code, unused, data int64
	if _, err := fmt.Sscan(string(text), &size, &resident, &files, &code, &unused, &data); err != nil {
		return status{}
	}
	page := int64(os.Getpagesize())
	return status{addressSpace: size * page, resident: (resident - files) * page, data: data * page}
}
