package store

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"

	bolt "go.etcd.io/bbolt"

	"thuemahler/internal/work"
	"thuemahler/kernel"
)

// A Key names a request, or one shard of it, whatever the proof.
type Key [sha256.Size]byte

// KeyOf returns the key of a shard of an equation. The text that it hashes is part of the stored format.
func KeyOf(e kernel.Equation, shard kernel.Shard) Key {
	return sha256.Sum256(fmt.Appendf(nil, "%s shard=%d/%d", e.Key(), shard.Index, shard.Count))
}

// RequestKey returns the key of a shard of any request. The text that it hashes is part of the stored format.
func RequestKey(request work.Request, shard kernel.Shard) Key {
	if solve, ok := request.(work.Solve); ok {
		return KeyOf(solve.Equation, shard)
	}
	params, _ := json.Marshal(work.Unlettered(request).Params(work.Settings{})) // Parameters always encode.
	return sha256.Sum256(fmt.Appendf(nil, "%s %s shard=%d/%d", request.Method(), params, shard.Index, shard.Count))
}

// Run is request.Run, doing only what the store lacks. It returns a stored answer if its proof will do,
// proves one that can be proved, or else works from the last checkpoint. It stores what it finds.
func (s *Store) Run(
	ctx context.Context, solver work.Solver, request work.Request, options kernel.Options,
) (work.Answer, error) {
	key := RequestKey(request, options.Shard)
	answer, err := s.Answer(key)
	answer = work.InLettersOf(request, answer)
	provable, isProvable := answer.(work.Provable)
	switch {
	case err != nil:
		return nil, err
	case answer != nil && (answer.Proof() == kernel.Unconditional || options.AssumeGRH):
		return answer, nil
	case isProvable:
		answer, err = provable.Prove(ctx, solver, options)
	default:
		answer, err = s.Resume(ctx, solver, request, options)
	}
	if err != nil {
		return nil, err
	}
	if err := s.putAnswer(key, answer); err != nil {
		return nil, err
	}
	return answer, nil
}

// Upgrade proves the answer that is stored under GRH, if there is one.
func (s *Store) Upgrade(ctx context.Context, solver work.Solver, request work.Request, options kernel.Options) error {
	answer, err := s.Answer(RequestKey(request, options.Shard))
	if err != nil || answer == nil {
		return err
	}
	options.AssumeGRH = false
	_, err = s.Run(ctx, solver, request, options)
	return err
}

// Resume is request.Run from the last checkpoint, making further ones. It neither reads nor stores an answer.
func (s *Store) Resume(
	ctx context.Context, solver work.Solver, request work.Request, options kernel.Options,
) (work.Answer, error) {
	key := RequestKey(request, options.Shard)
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
			writeErr = s.putCheckpoint(key, options.AssumeGRH, append([]byte{}, state...))
		}
		return writeErr
	}
	answer, err := request.Run(ctx, solver, options)
	if err != nil && writeErr != nil {
		return nil, writeErr
	}
	return answer, err
}

// Answer returns the stored answer with the best proof, or nil if there is none.
func (s *Store) Answer(key Key) (answer work.Answer, err error) {
	err = s.read(func(tx *bolt.Tx) error {
		results := grhResults
		if provedResults.has(tx, key[:]) {
			results = provedResults
		}
		data, err := results.get(tx, key[:])
		if data != nil {
			answer, err = work.ParseAnswer(data)
		}
		return err
	})
	return answer, err
}

// Proved reports whether an unconditional result is stored, without reading it.
func (s *Store) Proved(key Key) (proved bool) {
	_ = s.db.View(func(tx *bolt.Tx) error { // It fails only once the store is closed.
		proved = provedResults.has(tx, key[:])
		return nil
	})
	return proved
}

// putAnswer stores an answer in place of its checkpoint and of an answer under GRH.
func (s *Store) putAnswer(key Key, answer work.Answer) error {
	var line bytes.Buffer
	if err := answer.WriteJSON(&line, nil); err != nil {
		return err
	}
	data := bytes.TrimSpace(line.Bytes())
	return s.write(func(tx *bolt.Tx) error {
		if err := checkpoints.delete(tx, key[:]); err != nil || provedResults.has(tx, key[:]) {
			return err
		}
		if answer.Proof() != kernel.Unconditional {
			return grhResults.put(tx, key[:], data)
		}
		return errors.Join(grhResults.delete(tx, key[:]), provedResults.put(tx, key[:], data))
	})
}

func (s *Store) putCheckpoint(key Key, assumeGRH bool, state []byte) error {
	return s.write(func(tx *bolt.Tx) error {
		if provedResults.has(tx, key[:]) || (assumeGRH && grhResults.has(tx, key[:])) {
			return nil // Another run has finished meanwhile.
		}
		return checkpoints.put(tx, key[:], state)
	})
}
