package memory

import (
	"testing"
	"testing/fstest"
)

func TestTheLeastLimitOfTheControlGroupsCounts(t *testing.T) {
	for name, c := range map[string]struct {
		files map[string]string
		want  int64
	}{
		"none": {nil, unlimited},
		"version 2, set on a group above": {map[string]string{
			"proc/self/cgroup":                        "0::/slurm/job/step\n",
			"sys/fs/cgroup/slurm/job/step/memory.max": "max\n",
			"sys/fs/cgroup/slurm/job/memory.max":      "2000\n",
			"sys/fs/cgroup/slurm/memory.max":          "9000\n",
			"sys/fs/cgroup/other/memory.max":          "1\n",
		}, 2000},
		"version 2, in a container": {map[string]string{
			"proc/self/cgroup":          "0::/\n",
			"sys/fs/cgroup/memory.max":  "4000\n",
			"sys/fs/cgroup/memory.high": "3000\n",
		}, 3000},
		"version 1, in a container": {map[string]string{
			"proc/self/cgroup":                                 "5:cpu,cpuacct:/other\n4:memory:/docker/abc\n0::/\n",
			"sys/fs/cgroup/memory/memory.limit_in_bytes":       "5000\n",
			"sys/fs/cgroup/memory/other/memory.limit_in_bytes": "1\n",
		}, 5000},
	} {
		root := fstest.MapFS{}
		for path, text := range c.files {
			root[path] = &fstest.MapFile{Data: []byte(text)}
		}
		if got := groupLimit(root); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestChildrenCountInTheTotalOnly(t *testing.T) {
	limit := Limit{Total: 100, Own: 30}
	if got := limit.check(use{own: 30, children: 70}); got != nil {
		t.Errorf("at the limit: %+v", got)
	}
	if got := limit.check(use{own: 30, children: 71}); got == nil || *got != (Exceeded{Bytes: 100}) {
		t.Errorf("past the total: %+v", got)
	}
	if got := limit.check(use{own: 31}); got == nil || *got != (Exceeded{Bytes: 30, Ulimit: true}) {
		t.Errorf("past the process's own: %+v", got)
	}
}
