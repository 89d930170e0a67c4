package kernel

import (
	"bufio"
	"bytes"
	"context"
	"crypto/sha256"
	"hash"
	"io"
	"os"
)

// An output is where the blocks of a plan write. With no file, it drops what it is given.
type output struct {
	*bufio.Writer
	file *os.File
	// digest is that of all that has reached the file.
	digest hash.Hash
}

// An outputMark tells the start of a file by its length and its SHA-256 sum.
type outputMark struct {
	Bytes int64
	Sum   []byte
}

// openOutput cuts a file back to a mark. If it does not start with what was marked, it is emptied, and kept is false.
func openOutput(ctx context.Context, file *os.File, mark outputMark) (o *output, kept bool, err error) {
	if file == nil {
		return &output{Writer: bufio.NewWriter(io.Discard)}, true, nil
	}
	o = &output{file: file, digest: sha256.New()}
	o.Writer = bufio.NewWriter(io.MultiWriter(file, o.digest))
	const stride = 16 << 20
	for at := int64(0); at < mark.Bytes; at += stride {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		if _, err := io.Copy(o.digest, io.NewSectionReader(file, at, min(stride, mark.Bytes-at))); err != nil {
			return nil, false, err
		}
	}
	kept = mark.Bytes == 0 || bytes.Equal(o.digest.Sum(nil), mark.Sum)
	if !kept {
		mark = outputMark{}
		o.digest.Reset()
	}
	if err := file.Truncate(mark.Bytes); err != nil {
		return nil, false, err
	}
	_, err = file.Seek(mark.Bytes, io.SeekStart)
	return o, kept, err
}

// mark writes out what is buffered. It need not wait for the disk, since a mark is checked before it is used.
func (o *output) mark() (outputMark, error) {
	if err := o.Flush(); err != nil || o.file == nil {
		return outputMark{}, err
	}
	length, err := o.file.Seek(0, io.SeekCurrent)
	return outputMark{length, o.digest.Sum(nil)}, err
}

// sync waits until all that was marked is on the disk.
func (o *output) sync() error {
	if o.file == nil {
		return nil
	}
	return o.file.Sync()
}
