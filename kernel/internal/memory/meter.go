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
)

// A use is the bytes that the process has itself, and that its children have.
type use struct{ own, children int64 }

// A meter measures the use of memory.
type meter interface {
	// held counts garbage too, and is quick.
	held() use
	// needed gives all that is unused back to the system, and counts the rest.
	needed() use
}

type processMeter struct{ children func() []int }

func (m processMeter) held() use { return m.measure(readHeap()) }

func (m processMeter) needed() use {
	debug.FreeOSMemory()
	C.trim_c_heap()
	heap := readHeap()
	u := m.measure(heap)
	u.own -= heap.sinceCollection // The calls have gone on making garbage meanwhile.
	return u
}

// measure takes the larger of two counts. The system's has the memory
// of the C libraries, and Go's has the blocks that are not yet touched.
func (m processMeter) measure(heap goHeap) use {
	u := use{own: max(statusOf(os.Getpid()).resident, heap.held)}
	for _, pid := range m.children() {
		u.children += statusOf(pid).resident
	}
	return u
}

type goHeap struct {
	// held is all that the Go runtime has from the system.
	held int64
	// sinceCollection is the part of it that the last collection did not find in use.
	sinceCollection int64
}

func readHeap() goHeap {
	samples := []metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/gc/heap/live:bytes"},
	}
	metrics.Read(samples)
	value := func(i int) int64 { return int64(samples[i].Value.Uint64()) }
	total, released, free, objects, live := value(0), value(1), value(2), value(3), value(4)
	return goHeap{held: total - released, sinceCollection: free + max(objects-live, 0)}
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
