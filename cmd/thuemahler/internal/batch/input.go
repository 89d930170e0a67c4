package batch

import (
	"errors"
	"io"
	"os"

	"thuemahler/cmd/thuemahler/internal/typed"
)

// maxInputBytes limits an input that is held in memory.
const maxInputBytes = 1 << 30

// regularFile describes the input if it is a regular file, and is otherwise nil.
func regularFile(input io.Reader) os.FileInfo {
	file, ok := input.(*os.File)
	if !ok {
		return nil
	}
	info, err := file.Stat()
	if err != nil || !info.Mode().IsRegular() {
		return nil
	}
	return info
}

// isStream reports whether the input's rows may arrive over time, as through a pipe.
func isStream(input io.Reader) bool {
	if _, isFile := input.(*os.File); isFile {
		return regularFile(input) == nil
	}
	_, seekable := input.(io.Seeker)
	return !seekable
}

// snapshot reads the whole input, so that saving the file during the run changes nothing.
func snapshot(input io.Reader) ([]byte, error) {
	tooLarge := typed.Errorf("the input is larger than the limit of %d GiB: split it", maxInputBytes>>30)
	before := regularFile(input)
	if before != nil && before.Size() > maxInputBytes {
		return nil, tooLarge
	}
	data, err := io.ReadAll(io.LimitReader(input, maxInputBytes+1))
	after := regularFile(input)
	switch {
	case err != nil:
		return nil, err
	case len(data) > maxInputBytes:
		return nil, tooLarge
	case before != nil && after != nil && (before.Size() != after.Size() || !before.ModTime().Equal(after.ModTime())):
		return nil, errors.New("the input was saved while it was being read: run the command again")
	}
	return data, nil
}

// checkApartFrom returns an InputError if writing the output could change the input.
func (o *Output) checkApartFrom(input io.Reader) error {
	// A file that cannot be described is the same as no other.
	own, _ := o.file.Stat()
	written := []os.FileInfo{own}
	if o.path != "" {
		aside, _ := os.Stat(o.asidePath())
		draft, _ := os.Stat(o.draftPath())
		written = append(written, aside, draft)
	}
	for _, info := range written {
		if os.SameFile(info, regularFile(input)) {
			return typed.Errorf("the output would be written to the input, %s: choose another --out", info.Name())
		}
	}
	return nil
}
