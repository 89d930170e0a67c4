package standing

import (
	"runtime"
	"testing"
)

func TestTheDefaultDataDirectory(t *testing.T) {
	usual := DataDir("/home/u/.local/share/thuemahler")
	if runtime.GOOS == "darwin" {
		usual = "/home/u/Library/Application Support/thuemahler"
	}
	t.Setenv("HOME", "/home/u")
	for _, c := range []struct {
		own, xdg string
		want     DataDir
	}{
		{"", "", usual},
		{"", "relative", usual},
		{"", "/xdg", "/xdg/thuemahler"},
		{"/own", "/xdg", "/own"},
		{"relative", "/xdg", "relative"},
		{"~/own", "", "/home/u/own"},
	} {
		t.Setenv("THUEMAHLER_DATA_DIR", c.own)
		t.Setenv("XDG_DATA_HOME", c.xdg)
		if got, err := DefaultDataDir(); got != c.want || err != nil {
			t.Errorf("%q and %q give %q, %v", c.own, c.xdg, got, err)
		}
	}
}
