//go:build !linux

package pari

import (
	"errors"
	"fmt"
	"os"
)

// program is the executable as it was when this process started.
var program, programInfo, programErr = findProgram()

func findProgram() (string, os.FileInfo, error) {
	path, err := os.Executable()
	if err != nil {
		return "", nil, err
	}
	info, err := os.Stat(path)
	return path, info, err
}

// executable returns a path to the running program. Another program in its place could not read our states.
func executable() (string, error) {
	_, info, err := findProgram()
	if errors.Join(programErr, err) != nil || !os.SameFile(info, programInfo) {
		return "", fmt.Errorf("%s was removed or replaced while it ran: stop it and start it again", program)
	}
	return program, nil
}
