package store

import (
	"encoding/json"
	"errors"

	bolt "go.etcd.io/bbolt"

	"thuemahler/rpc"
)

// PutJob records a job, in place of an earlier record of it.
func (s *Store) PutJob(job rpc.Job) error {
	data, err := json.Marshal(job)
	if err != nil {
		return err
	}
	format := firstFormat
	if job.Method != "" {
		format = methodsFormat
	}
	return s.write(func(tx *bolt.Tx) error {
		return errors.Join(requireFormat(tx, format), jobs.put(tx, []byte(job.Name), data))
	})
}

// Jobs returns every recorded job.
func (s *Store) Jobs() (all []rpc.Job, err error) {
	err = s.read(func(tx *bolt.Tx) error {
		return jobs.each(tx, func(data []byte) error {
			all = append(all, rpc.Job{})
			return json.Unmarshal(data, &all[len(all)-1])
		})
	})
	return all, err
}
