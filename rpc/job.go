package rpc

import (
	"encoding/json"
	"time"

	"thuemahler/kernel"
)

// A JobState says where a job stands.
type JobState string

// The states of a job.
const (
	JobQueued    JobState = "queued"
	JobRunning   JobState = "running"
	JobPaused    JobState = "paused"
	JobDone      JobState = "done"
	JobFailed    JobState = "failed"
	JobCancelled JobState = "cancelled"
)

// Ended reports whether the job will stay in this state unless it is submitted again.
func (s JobState) Ended() bool { return s == JobDone || s == JobFailed || s == JobCancelled }

// A Job describes a durable job. One of solve has an Equation, and any other a Method, Params and a Title.
type Job struct {
	Name          string          `json:"job"`
	State         JobState        `json:"state"`
	Equation      Equation        `json:"equation,omitzero"`
	Method        string          `json:"method,omitempty"`
	Params        json.RawMessage `json:"params,omitempty"`
	Title         string          `json:"title,omitempty"`
	AssumeGRH     bool            `json:"assume_grh"`
	Shard         Shard           `json:"shard,omitzero"`
	Submitted     time.Time       `json:"submitted"`
	Finished      time.Time       `json:"finished,omitzero"`
	Progress      *Progress       `json:"progress,omitempty"`
	Error         string          `json:"error,omitempty"`
	Proof         kernel.Proof    `json:"proof,omitempty"`
	SolutionCount *int            `json:"solution_count,omitempty"`
}

// A JobList is the result of listJobs.
type JobList struct {
	Jobs []Job `json:"jobs"`
}
