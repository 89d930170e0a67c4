package daemon_test

import (
	"errors"
	"testing"

	"thuemahler/daemon"
)

func TestTheNamesOfRelease010StillWork(t *testing.T) {
	t.Setenv("THUEMAHLER_DATA_DIR", t.TempDir())
	dir, err := daemon.DefaultDataDir()
	if err != nil || dir == daemon.DataDir("") || !dir.Unused() {
		t.Fatalf("the directory is %q, %v", dir, err)
	}
	var store *daemon.Store
	store, err = daemon.OpenStore(string(dir))
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	_, err = daemon.OpenStore(string(dir))
	if _, inUse := errors.AsType[*daemon.StoreError](err); !inUse || dir.Unused() {
		t.Errorf("opening the store again gives %v", err)
	}
	_ = daemon.Standing{Started: true}
}
