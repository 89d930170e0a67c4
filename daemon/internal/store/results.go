package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"

	bolt "go.etcd.io/bbolt"

	"thuemahler/internal/resultjson"
	"thuemahler/kernel"
	"thuemahler/rpc"
)

// A Key names an equation, or one shard of it, whatever the proof.
type Key [sha256.Size]byte

// KeyOf returns the key of a shard of an equation. The text that it hashes is part of the stored format.
func KeyOf(e kernel.Equation, shard kernel.Shard) Key {
	return sha256.Sum256(fmt.Appendf(nil, "form=%d rhs=%d primes=%d signed=%t coprime_leading=%t non_primitive=%t shard=%d/%d",
		e.Form, e.RHS, e.Primes, e.Signed, e.CoprimeLeading, e.NonPrimitive, shard.Index, shard.Count))
}

// A Solver is the part of kernel.Solver whose work is stored.
type Solver interface {
	Solve(context.Context, kernel.Equation, kernel.Options) (*kernel.Result, error)
	Prove(context.Context, *kernel.Result, kernel.Options) (*kernel.Result, error)
}

// Solve is solver.Solve, doing only what the store lacks. It returns a stored
// result, proves one that is stored under GRH unless options.AssumeGRH is set,
// or else solves from the last checkpoint. It stores what it finds.
func (s *Store) Solve(ctx context.Context, solver Solver, equation kernel.Equation, options kernel.Options) (*kernel.Result, error) {
	key := KeyOf(equation, options.Shard)
	result, err := s.Result(key)
	switch {
	case err != nil:
		return nil, err
	case result == nil:
		result, err = s.Resume(ctx, solver, equation, options)
	case result.Proof == kernel.Unconditional || options.AssumeGRH:
		return result, nil
	default:
		result, err = solver.Prove(ctx, result, options)
	}
	if err != nil {
		return nil, err
	}
	if err := s.putResult(key, result); err != nil {
		return nil, err
	}
	return result, nil
}

// Upgrade proves the result that is stored under GRH, if there is one.
func (s *Store) Upgrade(ctx context.Context, solver Solver, key Key, options kernel.Options) error {
	result, err := s.Result(key)
	if err != nil || result == nil {
		return err
	}
	options.AssumeGRH, options.Shard = false, result.Shard
	_, err = s.Solve(ctx, solver, result.Equation, options)
	return err
}

// Resume is solver.Solve from the last checkpoint, making further ones. It neither reads nor stores a result.
func (s *Store) Resume(ctx context.Context, solver Solver, equation kernel.Equation, options kernel.Options) (*kernel.Result, error) {
	key := KeyOf(equation, options.Shard)
	err := s.read(func(tx *bolt.Tx) (err error) {
		options.Resume, err = checkpoints.get(tx, key[:])
		return err
	})
	if err != nil {
		return nil, err
	}
	var writeErr error
	options.Checkpoint = func(state []byte) error {
		if writeErr == nil {
			writeErr = s.putCheckpoint(key, append([]byte{}, state...))
		}
		return writeErr
	}
	result, err := solver.Solve(ctx, equation, options)
	if err != nil && writeErr != nil {
		return nil, writeErr
	}
	return result, err
}

// Result returns the stored result with the best proof, or nil if there is none.
func (s *Store) Result(key Key) (result *kernel.Result, err error) {
	err = s.read(func(tx *bolt.Tx) error {
		results := grhResults
		if provedResults.has(tx, key[:]) {
			results = provedResults
		}
		data, err := results.get(tx, key[:])
		if data != nil {
			result, err = rpc.ParseResult(data)
		}
		return err
	})
	return result, err
}

// Proved reports whether an unconditional result is stored, without reading it.
func (s *Store) Proved(key Key) (proved bool) {
	_ = s.db.View(func(tx *bolt.Tx) error { // It fails only once the store is closed.
		proved = provedResults.has(tx, key[:])
		return nil
	})
	return proved
}

// putResult stores a result in place of its checkpoint and of a result under GRH.
func (s *Store) putResult(key Key, result *kernel.Result) error {
	var line bytes.Buffer
	if err := resultjson.Write(&line, result, resultjson.Frame{}); err != nil {
		return err
	}
	data := bytes.TrimSpace(line.Bytes())
	return s.write(func(tx *bolt.Tx) error {
		if err := checkpoints.delete(tx, key[:]); err != nil || provedResults.has(tx, key[:]) {
			return err
		}
		if result.Proof != kernel.Unconditional {
			return grhResults.put(tx, key[:], data)
		}
		return errors.Join(grhResults.delete(tx, key[:]), provedResults.put(tx, key[:], data))
	})
}

func (s *Store) putCheckpoint(key Key, state []byte) error {
	return s.write(func(tx *bolt.Tx) error {
		if provedResults.has(tx, key[:]) || grhResults.has(tx, key[:]) { // Another run has finished meanwhile.
			return nil
		}
		return checkpoints.put(tx, key[:], state)
	})
}
