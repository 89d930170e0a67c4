package parallel

import (
	"context"
	"sync"
	"sync/atomic"
)

// A Mutex is a lock whose waiters give up with their context. The zero Mutex is unlocked.
type Mutex struct {
	once sync.Once
	held chan struct{}
}

// Lock takes the lock, or returns the context's error.
func (m *Mutex) Lock(ctx context.Context) error {
	m.once.Do(func() { m.held = make(chan struct{}, 1) })
	select {
	case m.held <- struct{}{}:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Unlock releases the lock.
func (m *Mutex) Unlock() { <-m.held }

// A Memo keeps values that are costly to compute. The zero Memo is empty.
type Memo[K comparable, V any] struct {
	entries sync.Map
}

type memoEntry[V any] struct {
	lock  Mutex
	value atomic.Pointer[V]
}

// Get returns the value for key, computing it if no call has succeeded yet.
// Callers with the same key take turns, so one's cancellation is not another's.
func (m *Memo[K, V]) Get(ctx context.Context, key K, compute func() (V, error)) (V, error) {
	stored, ok := m.entries.Load(key)
	if !ok {
		stored, _ = m.entries.LoadOrStore(key, new(memoEntry[V]))
	}
	entry := stored.(*memoEntry[V])
	if value := entry.value.Load(); value != nil {
		return *value, nil
	}
	var zero V
	if err := entry.lock.Lock(ctx); err != nil {
		return zero, err
	}
	defer entry.lock.Unlock()
	if value := entry.value.Load(); value != nil {
		return *value, nil
	}
	value, err := compute()
	if err != nil {
		return zero, err
	}
	entry.value.Store(&value)
	return value, nil
}

// Forget drops every value.
func (m *Memo[K, V]) Forget() { m.entries.Clear() }
