package main

import (
	"slices"
	"testing"
)

func TestFlagsSurviveJoiningAndSplitting(t *testing.T) {
	flags := []string{"-O2", "-L/my libraries", "-isystem", "/home/o'neill/include"}
	got := splitFlags(joinFlags(flags))
	if !slices.Equal(got, flags) {
		t.Errorf("got %q", got)
	}
}

func TestTheUsersTagsAreKept(t *testing.T) {
	for goflags, want := range map[string]string{
		"":                      "-tags=configured",
		"-trimpath":             "-trimpath -tags=configured",
		"-tags=netgo -trimpath": "-tags=configured,netgo -trimpath",
	} {
		got := withTag(goflags)
		if got != want {
			t.Errorf("%q gives %q, want %q", goflags, got, want)
		}
	}
}

func TestVersionsAreComparedAsNumbers(t *testing.T) {
	for version, old := range map[string]bool{"2.8.4": true, "2.9.0": false, "2.10.0": false, "3.1.3-p1": false} {
		l := library{requirement: flint, version: version}
		if l.untested() != old {
			t.Errorf("FLINT %s: untested is %v", version, !old)
		}
	}
}
