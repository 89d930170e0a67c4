package store

import (
	"testing"

	bolt "go.etcd.io/bbolt"

	"thuemahler/rpc"
)

// A release that reads only format 1 would take a job with a method for one of an empty equation.
func TestTheFormatRisesWithTheFirstJobThatNeedsIt(t *testing.T) {
	s := open(t, t.TempDir())
	for _, step := range []struct {
		method string
		format int
	}{{"", 1}, {"curves", 2}, {"", 2}} {
		if err := s.PutJob(rpc.Job{Name: "job " + step.method, Method: step.method}); err != nil {
			t.Fatal(err)
		}
		_ = s.read(func(tx *bolt.Tx) error {
			if got := formatOf(tx); got != step.format {
				t.Errorf("after a job of %q the format is %d", step.method, got)
			}
			return nil
		})
	}
}
