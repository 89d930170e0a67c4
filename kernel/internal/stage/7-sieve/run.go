package sieve

import (
	"context"
	"math"
	"math/big"
	"slices"
	"sync"

	"thuemahler/kernel/internal/arithmetic/form"
	"thuemahler/kernel/internal/parallel"
	region "thuemahler/kernel/internal/stage/5-region"
)

// Totals counts the cosets examined, the branches that ended, and the lattice points tested.
type Totals struct{ Nodes, Paths, Candidates int64 }

// Usage counts the cosets that one prime gave, with the largest index among them.
type Usage struct {
	P         *big.Int
	Auxiliary bool
	Branches  int64
	Index     *big.Int
}

func (u *Usage) add(other Usage) {
	if u.Branches += other.Branches; other.Index != nil && (u.Index == nil || other.Index.Cmp(u.Index) > 0) {
		u.Index = other.Index
	}
}

// A State is a sieve part of the way: every solution of the box is among the
// Points, or in the subtree at the end of one of the Pending paths.
type State struct {
	Pending [][]Turn
	// Points must still be checked in F. They can repeat.
	Points []form.Point
	Totals Totals
}

// Settings are those of one run.
type Settings struct {
	Jobs int
	// Cut names the shard to sieve. Solutions of other shards may turn up too.
	Cut Cut
	// Resume, if not nil, is a state of an earlier run on the same family, box and shard.
	Resume *State
	// Observe, if not nil, hears of each node done, from one goroutine at a time.
	Observe func(fraction float64, state func() State) error
	// LogBudget, if not 0, replaces the cost at which a node branches. Tests lower it to reach every branch.
	LogBudget int
	// Eager reduces the box at every crowded node. It is for tests too.
	Eager bool
}

// An Outcome is a finished sieve, and how it used each prime.
type Outcome struct {
	State
	Usage []Usage
}

// A run is a depth-first traversal that several goroutines share.
type run struct {
	*plan
	cut       Cut
	logBudget int
	eager     bool
	observe   func(float64, func() State) error
	// A subtree's size grows roughly as this power of the cost of listing its root.
	growth float64

	mutex    sync.Mutex
	changed  *sync.Cond
	waiting  []*node
	running  map[*node]bool
	failed   bool
	state    State
	levels   []Usage
	fraction float64
}

// Run returns points among which are all the solutions in a box. Apart from
// their order, nothing in the outcome depends on the number of jobs.
func Run(ctx context.Context, family *region.Family, box region.Box, settings Settings) (Outcome, error) {
	start := State{Pending: [][]Turn{{}}}
	if settings.Resume != nil {
		start = *settings.Resume
	}
	if family.Void(box) || len(start.Pending) == 0 {
		return Outcome{State: State{Points: start.Points, Totals: start.Totals}}, nil
	}
	r := &run{plan: newPlan(family), cut: settings.Cut, logBudget: logBudget, observe: settings.Observe, running: map[*node]bool{}}
	if settings.LogBudget != 0 {
		r.logBudget = settings.LogBudget
	}
	r.eager = settings.Eager
	r.changed, r.levels = sync.NewCond(&r.mutex), make([]Usage, len(r.order)+auxiliaryCount)
	r.state = State{Points: slices.Clip(start.Points), Totals: start.Totals}

	top := &expansion{run: r, parent: node{share: 1, scope: &scope{Frame: family.Frame(box)}}}
	if err := top.visit(ctx, family.Root, &node{arc: region.Undecided, only: start.Pending}); err != nil {
		return Outcome{}, err
	}
	for _, root := range top.crowded {
		r.growth = min(0.3, 18/root.search.LogCost) // fitted to cubics and quartics with many primes
	}
	if err := r.absorb(nil, top); err != nil {
		return Outcome{}, err
	}
	if len(r.waiting) > 0 {
		if err := parallel.Workers(ctx, settings.Jobs, r.work); err != nil {
			return Outcome{}, err
		}
	}
	return Outcome{r.state, r.usage()}, nil
}

// work expands nodes until none is left. If it ends in any other way, so does the run, with its error.
func (r *run) work(ctx context.Context) error {
	finished := false
	defer func() {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.failed = r.failed || !finished
		r.changed.Broadcast()
	}()
	for n := r.next(); n != nil; n = r.next() {
		e := &expansion{run: r, parent: *n}
		if err := e.expand(ctx); err != nil {
			return err
		}
		if err := r.absorb(n, e); err != nil {
			return err
		}
	}
	finished = true
	return nil
}

func (r *run) next() *node {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for len(r.waiting) == 0 && len(r.running) > 0 && !r.failed {
		r.changed.Wait()
	}
	if len(r.waiting) == 0 || r.failed {
		return nil
	}
	n := r.waiting[len(r.waiting)-1]
	r.waiting, r.running[n] = r.waiting[:len(r.waiting)-1], true
	return n
}

// absorb replaces a node by its crowded children, in one step.
func (r *run) absorb(done *node, e *expansion) error {
	size := func(n *node) float64 { return math.Exp2(r.growth * (min(n.search.LogCost, 1000) - logBudget)) }
	whole := 1.0
	for _, child := range e.crowded {
		whole += size(child)
	}
	for _, child := range e.crowded {
		child.share = e.parent.share * size(child) / whole
	}
	r.mutex.Lock()
	defer r.mutex.Unlock()
	delete(r.running, done)
	r.waiting = append(r.waiting, e.crowded...)
	r.fraction += e.parent.share / whole
	r.state.Points = append(r.state.Points, e.points...)
	r.state.Totals.Nodes += e.totals.Nodes
	r.state.Totals.Paths += e.totals.Paths
	r.state.Totals.Candidates += e.totals.Candidates
	r.levels[len(e.parent.path)].add(e.usage)
	r.changed.Broadcast()
	if r.observe == nil {
		return nil
	}
	return r.observe(min(r.fraction, 1), r.snapshot)
}

// snapshot needs the mutex.
func (r *run) snapshot() State {
	state, nodes := r.state, slices.Clone(r.waiting)
	for n := range r.running {
		nodes = append(nodes, n)
	}
	for _, n := range nodes {
		if n.only == nil {
			state.Pending = append(state.Pending, n.path)
		}
		for _, rest := range n.only {
			state.Pending = append(state.Pending, slices.Concat(n.path, rest))
		}
	}
	return state
}

func (r *run) usage() (used []Usage) {
	for level, usage := range r.levels {
		if usage.Branches == 0 {
			continue
		}
		if usage.Auxiliary = level >= len(r.order); usage.Auxiliary {
			usage.P = big.NewInt(int64(auxiliaryPrimes(r.Model)[level-len(r.order)]))
		} else {
			usage.P = r.Places[r.order[level]].P
		}
		used = append(used, usage)
	}
	return used
}
