package kernel

import (
	"sync"
	"time"
)

// Progress is a report on a running call.
type Progress struct {
	// Stage is "field", "proof", "reduce" or "sieve"; applications add their own.
	Stage string
	// Message says what is happening, for a person.
	Message string
	// Fraction of the stage that is done, or negative if unknown.
	Fraction float64
	// Remaining estimates the time left in the stage, or is 0 if unknown.
	Remaining time.Duration
}

// A reporter thins out reports of progress and estimates the time left. It is safe for concurrent use.
type reporter struct {
	send  func(Progress)
	mutex sync.Mutex
	// The current stretch of work began at started, with the fraction from done, and was last seen at latest.
	stage         string
	started, sent time.Time
	from, latest  float64
}

func (r *reporter) report(stage, message string, fraction float64) {
	if r.send == nil {
		return
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	now := time.Now()
	if stage != r.stage || fraction <= 0 || fraction < r.latest-0.1 {
		r.started = now
		r.from = max(fraction, 0)
	}
	r.latest = fraction
	// What has no fraction is followed by silence, so it is always worth sending.
	if stage == r.stage && fraction >= 0 && now.Sub(r.sent) < 100*time.Millisecond {
		return
	}
	r.stage = stage
	r.sent = now
	progress := Progress{Stage: stage, Message: message, Fraction: fraction}
	elapsed := now.Sub(r.started)
	if fraction > r.from+0.001 && elapsed > 300*time.Millisecond {
		progress.Remaining = time.Duration(min(float64(elapsed)*(1-fraction)/(fraction-r.from), 1e18))
	}
	r.send(progress)
}
