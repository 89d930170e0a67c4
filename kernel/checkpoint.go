package kernel

import (
	"bytes"
	"crypto/sha256"
	"encoding/gob"
	"slices"
	"sync"
	"time"
)

// checkpointInterval is a variable so that tests can have a checkpoint at every step.
var checkpointInterval = time.Second

// checkpoints saves and restores the state of a descent or a plan. A nil *checkpoints saves nothing.
//
// A checkpoint is a SHA-256 sum followed by a gob of the state. The sum covers the
// gob and the identity of the run, so a damaged checkpoint, or one from another
// question, shard, group of units or version, does not pass for this one.
type checkpoints[S any] struct {
	// identity is not called for work that ends before its first checkpoint.
	identity func() []byte
	save     func([]byte) error
	due      time.Time
}

func newCheckpoints[S any](identity func() []byte, save func([]byte) error) *checkpoints[S] {
	return &checkpoints[S]{sync.OnceValue(identity), save, time.Now().Add(checkpointInterval)}
}

func (c *checkpoints[S]) sum(body []byte) []byte {
	sum := sha256.Sum256(slices.Concat(c.identity(), body))
	return sum[:]
}

// offer saves the state if the last checkpoint is old enough. Calls must take turns.
func (c *checkpoints[S]) offer(state func() S) error {
	if c == nil || c.save == nil || time.Now().Before(c.due) {
		return nil
	}
	// A state with millions of points takes long to save, and so is saved more rarely.
	defer func(began time.Time) {
		intervals := max(1, int64(20*time.Since(began).Seconds()))
		c.due = time.Now().Add(time.Duration(intervals) * checkpointInterval)
	}(time.Now())
	var body bytes.Buffer
	if err := gob.NewEncoder(&body).Encode(state()); err != nil {
		return err
	}
	return c.save(append(c.sum(body.Bytes()), body.Bytes()...))
}

// restore replaces the state with that of a checkpoint, if it is one of this run.
func (c *checkpoints[S]) restore(checkpoint []byte, state *S) {
	if len(checkpoint) < sha256.Size || !bytes.Equal(checkpoint[:sha256.Size], c.sum(checkpoint[sha256.Size:])) {
		return
	}
	var saved S
	if gob.NewDecoder(bytes.NewReader(checkpoint[sha256.Size:])).Decode(&saved) == nil {
		*state = saved
	}
}
