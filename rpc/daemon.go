package rpc

import (
	_ "embed" // for the OpenRPC description
	"encoding/json"
)

// A Connection says how to reach a daemon. It is the content of a connection file.
type Connection struct {
	URL   string `json:"url"`
	Token string `json:"token"`
	PID   int    `json:"pid"`
}

// ServerInfo is the result of initialize.
type ServerInfo struct {
	Name         string            `json:"name"`
	Version      string            `json:"version"`
	Protocol     int               `json:"protocol"`
	Libraries    map[string]string `json:"libraries"`
	Capabilities Capabilities      `json:"capabilities"`
	Limits       Limits            `json:"limits"`
	DataDir      string            `json:"data_dir,omitempty"`
}

// Capabilities say what a daemon can do.
type Capabilities struct {
	Methods []string `json:"methods"`
	Jobs    bool     `json:"jobs"`
}

// Limits are the limits of one connection.
type Limits struct {
	// Cores is how many requests can compute at full speed, over all connections.
	Cores int `json:"cores"`

	MessageBytes int `json:"message_bytes"`
	Problems     int `json:"problems"`
	Requests     int `json:"requests"`
	Page         int `json:"page"`
	// MemoryBytes is shared by all connections and jobs.
	MemoryBytes int64 `json:"memory_bytes,omitempty"`
}

// Status is what a daemon holds at the moment, over all connections.
type Status struct {
	PID          int    `json:"pid"`
	Goroutines   int    `json:"goroutines"`
	HeapBytes    uint64 `json:"heap_bytes"`
	Children     int    `json:"children"`
	Connections  int    `json:"connections"`
	Requests     int    `json:"requests"`
	Handles      int    `json:"handles"`
	CachedFields int    `json:"cached_fields"`
	CacheBytes   int64  `json:"cache_bytes"`
}

//go:embed openrpc.json
var description string

// Description returns the OpenRPC document. The daemon's tests write it from the table of methods.
func Description() json.RawMessage { return json.RawMessage(description) }
