package rpc

import (
	"fmt"

	"thuemahler/kernel"
)

// The error codes: those of JSON-RPC, two of the Language Server Protocol, and ours.
const (
	CodeParseError     = -32700
	CodeInvalidRequest = -32600
	CodeMethodNotFound = -32601
	CodeInvalidParams  = -32602
	CodeInternalError  = -32603

	CodeCancelled = -32800
	CodeFailed    = -32803

	CodeNotFound = -32010
	CodeTooEarly = -32011
	CodeLimit    = -32012
	CodeTimeout  = -32013
	CodeStore    = -32014
	CodeNoResult = -32015
)

// An Error is the answer to a request that failed. Its message is for the user.
type Error struct {
	Code    int               `json:"code"`
	Message string            `json:"message"`
	Data    map[string]string `json:"data,omitempty"`
}

func (e *Error) Error() string { return e.Message }

// Errorf returns an Error without data.
func Errorf(code int, format string, args ...any) *Error {
	return &Error{Code: code, Message: fmt.Sprintf(format, args...)}
}

// NewMemoryError returns the Error for work that does not fit in a daemon's memory.
func NewMemoryError(short *kernel.MemoryError) *Error {
	message := short.Error()
	if !short.Ulimit {
		message += "; --memory or THUEMAHLER_MEMORY sets it when the daemon starts"
	}
	return &Error{Code: CodeLimit, Message: message, Data: map[string]string{"limit": "memory"}}
}
