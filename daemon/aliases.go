package daemon

import (
	"thuemahler/daemon/results"
	"thuemahler/daemon/standing"
)

// The names under which release 0.1.0 exports packages standing and results.
type (
	// DataDir is [standing.DataDir].
	DataDir = standing.DataDir
	// Standing is [standing.Daemon].
	Standing = standing.Daemon
	// Store is [results.Store].
	Store = results.Store
	// StoreError is [results.Error].
	StoreError = results.Error
)

// DefaultDataDir is [standing.DefaultDataDir].
func DefaultDataDir() (DataDir, error) { return standing.DefaultDataDir() }

// OpenStore is [results.Open].
func OpenStore(dir string) (*Store, error) { return results.Open(dir) }
