package main

import (
	"errors"
	"strings"
	"testing"

	"thuemahler/rpc"
)

// hugeField has a class group for which PARI soon wants far more than 64 MiB.
const hugeField = "X^3 - 10000000000000000000000000000000000000121 Y^3 = 2^a"

func TestSizesAreReadWithTheirUnit(t *testing.T) {
	for text, mebibytes := range map[string]memoryValue{
		"64M": 64, "800mb": 800, "4G": 4096, "1.5GiB": 1536, "2 GB": 2048, "1T": 1 << 20, "102400k": 100,
		"": 0, "4096": 0, "0G": 0, "63M": 0, "-1G": 0, "1e3M": 0, "4X": 0, "1,5G": 0, strings.Repeat("9", 400) + "T": 0,
	} {
		var got memoryValue
		if err := got.Set(text); got != mebibytes<<20 || (err != nil) != (mebibytes == 0) {
			t.Errorf("%.20q gives %d, %v", text, got, err)
		}
	}
}

func TestWorkPastTheMemoryLimitFailsWithTheReason(t *testing.T) {
	const reason = "does not fit in the limit of 64 MiB"
	if got := run(t, "solve", hugeField, "--memory=64M").expect(t, 1, reason, "--memory"); got.stdout != "" {
		t.Errorf("printed %s", got.stdout)
	}
	form, _, _ := strings.Cut(hugeField, "=")
	run(t, "smooth", form, "--bound=2", "--memory=64M").expect(t, 1, reason)

	rows := writeTemp(t, "in.txt", hugeField+"\n"+quickJob+"\n")
	lines := run(t, "batch", rows, "--memory=64M").expect(t, 1, "solved 1 of 2").stdout
	for line := range strings.Lines(lines) {
		got := parseAnswer(t, line)
		if strings.Contains(got.Error, reason) != (got.Line == 1) || (got.Line == 2 && len(got.Solutions) != 4) {
			t.Errorf("got %s", line)
		}
	}

	t.Setenv(memoryVariable, "64M")
	run(t, "solve", hugeField).expect(t, 1, reason)
	t.Setenv(memoryVariable, "plenty")
	run(t, "solve", quickJob).expect(t, 2, memoryVariable, "with its unit")
	run(t, "solve", quickJob, "--memory=1G").expect(t, 0)
}

func TestAJobOrRequestPastTheMemoryLimitFailsAlone(t *testing.T) {
	d := newJobsDir(t)
	endless := d.submit("--form=1,0,0,0,-2", "--primes="+quarticPrimes, "--memory=128M")
	first := d.daemon()
	d.run("watch", d.submit(hugeField)).expect(t, 1, "failed: out of memory", "128 MiB")

	err := dialDaemon(t, first).Call(t.Context(), "solve", map[string]string{"equation": hugeField}, nil, nil)
	refusal, ok := errors.AsType[*rpc.Error](err)
	if !ok || refusal.Code != rpc.CodeLimit || refusal.Data["limit"] != "memory" {
		t.Errorf("the request gives %#v", err)
	}
	d.run("watch", d.submit(quickJob, "--memory=128M")).expect(t, 0)
	if state := d.state(endless); state.Ended() || d.daemon() != first {
		t.Errorf("the other job is %s, or the daemon has died", state)
	}
	d.run("submit", quickJob, "--memory=1G").expect(t, 1, "128M", "jobs stop")
}
