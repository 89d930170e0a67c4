package store

import (
	"bytes"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	bolt "go.etcd.io/bbolt"

	"thuemahler/internal/work"
	"thuemahler/kernel"
)

const storedCubics = 60

// filledStore returns the file of a store with many pages, after change has had its way with it.
func filledStore(t *testing.T, change func(*bolt.Tx) error) (content []byte, used int) {
	t.Helper()
	s := open(t, t.TempDir())
	s.db.NoSync = true
	for rhs := range int64(storedCubics) {
		if _, err := s.Run(t.Context(), &recordingSolver{}, solving(rhs+1), kernel.Options{}); err != nil {
			t.Fatal(err)
		}
	}
	err := s.db.Update(func(tx *bolt.Tx) error {
		used = int(tx.Size())
		return change(tx)
	})
	s.Close()
	content, readErr := os.ReadFile(s.path)
	if err := errors.Join(err, readErr); err != nil {
		t.Fatal(err)
	}
	return content, used
}

func unchanged(*bolt.Tx) error { return nil }

// openContent opens a store with the given file, and checks that a refusal leaves the directory as it was.
func openContent(t *testing.T, content []byte) (*Store, error) {
	t.Helper()
	dir := t.TempDir()
	path := filepath.Join(dir, FileName)
	if err := os.WriteFile(path, content, 0o600); err != nil {
		t.Fatal(err)
	}
	s, err := Open(dir)
	if err == nil {
		t.Cleanup(s.Close)
		return s, nil
	}
	after, _ := os.ReadFile(path)
	if entries, _ := os.ReadDir(dir); !bytes.Equal(after, content) || len(entries) != 1 {
		t.Errorf("%v: but the directory has changed", err)
	}
	return nil, err
}

func TestUnusableStoreIsRefusedAndLeftAsItWas(t *testing.T) {
	whole, used := filledStore(t, unchanged)
	changed := func(change func(*bolt.Tx) error) []byte {
		content, _ := filledStore(t, change)
		return content
	}
	key := KeyOf(cubic(1), kernel.Shard{})
	for name, c := range map[string]struct {
		content []byte
		want    string
	}{
		"empty":             {nil, "damaged"},
		"a little text":     {[]byte("notes"), "damaged"},
		"much text":         {bytes.Repeat([]byte("notes"), 10_000), "damaged"},
		"cut to its heads":  {whole[:2*os.Getpagesize()], "damaged"},
		"cut in half":       {whole[:used/2], "damaged"},
		"a changed digit":   {bytes.ReplaceAll(whole, []byte(`"rhs":"7"`), []byte(`"rhs":"8"`)), "damaged"},
		"a lost record":     {changed(func(tx *bolt.Tx) error { return tx.Bucket([]byte(provedResults)).Delete(key[:]) }), "damaged"},
		"another program's": {changed(func(tx *bolt.Tx) error { return tx.DeleteBucket([]byte("meta")) }), "damaged"},
		"newer": {changed(func(tx *bolt.Tx) error {
			return errors.Join(tx.DeleteBucket([]byte(jobs)), requireFormat(tx, formatVersion+1))
		}), "newer"},
	} {
		if _, err := openContent(t, c.content); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %v, want %q", name, err, c.want)
		}
	}
}

func TestRandomDamageIsRefusedOrHarmless(t *testing.T) {
	whole, used := filledStore(t, unchanged)
	page, refusals := os.Getpagesize(), 0
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		content := bytes.Clone(whole)
		// Half of the damage goes to the start of a page, where its structure is.
		start := rng.IntN(used/page)*page + rng.IntN([]int{64, page}[seed%2])
		for i := start; i < min(start+1<<rng.IntN(12), len(content)); i++ {
			content[i] = byte(rng.UintN(256))
		}
		s, err := openContent(t, content)
		if err != nil {
			if refusals++; !strings.Contains(err.Error(), "damaged") {
				t.Fatalf("seed %d: %v", seed, err)
			}
			continue
		}
		for rhs := range int64(storedCubics) {
			result, err := s.Answer(KeyOf(cubic(rhs+1), kernel.Shard{}))
			if result == nil || result.(work.Solutions).Result.Equation.RHS.Int64() != rhs+1 {
				t.Fatalf("seed %d: the store opened, but result %d is %v, %v", seed, rhs+1, result, err)
			}
		}
		if _, err := s.Run(t.Context(), &recordingSolver{}, solving(-1), kernel.Options{}); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		s.Close()
		if err := inspect(s.path); err != nil {
			t.Fatalf("seed %d: after a write, %v", seed, err)
		}
	}
	if refusals == 0 {
		t.Error("no damage was noticed")
	}
}

func TestAGarbledNewestMetaPageCostsOneWrite(t *testing.T) {
	key, newest := KeyOf(cubic(1), kernel.Shard{}), 0
	content, _ := filledStore(t, func(tx *bolt.Tx) error {
		newest = tx.ID() % 2
		return provedResults.delete(tx, key[:])
	})
	content[newest*os.Getpagesize()+metaRoot] ^= 1
	s, err := openContent(t, content)
	if err != nil {
		t.Fatal(err)
	}
	if result, err := s.Answer(key); result == nil {
		t.Errorf("the store is not as it was before its last write: %v", err)
	}
}

// A sound store must never be taken for a damaged one, however its pages split, merge and overflow.
func TestStoreStaysSoundUnderRandomWrites(t *testing.T) {
	dir, rng := t.TempDir(), rand.New(rand.NewPCG(1, 0))
	for round := range 40 {
		s := open(t, dir)
		s.db.NoSync = true
		for range 20 {
			err := s.write(func(tx *bolt.Tx) (err error) {
				for range rng.IntN(60) {
					key := fmt.Appendf(nil, "%0200d", rng.IntN(1000))
					if rng.IntN(10) > round%10 {
						err = errors.Join(err, checkpoints.put(tx, key, make([]byte, 1<<rng.IntN(15))))
					} else {
						err = errors.Join(err, checkpoints.delete(tx, key))
					}
				}
				return err
			})
			if err != nil {
				t.Fatal(err)
			}
		}
		s.Close()
	}
}

func TestStoreInUseIsRefused(t *testing.T) {
	dir := t.TempDir()
	first := open(t, dir)
	if _, err := Open(dir); err == nil || !strings.Contains(err.Error(), "in use") {
		t.Fatalf("got %v", err)
	}
	first.Close()
	open(t, dir)
}
