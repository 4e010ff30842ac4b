package npy

import (
	"archive/zip"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
)

// IsArray recognises a .npy file.
func IsArray(stream *files.Stream) bool { return bytes.HasPrefix(stream.Head, []byte(Magic)) }

// IsArchive recognises a .npz file.
func IsArchive(stream *files.Stream) bool { return stream.Arrays != nil }

// Arrays reads the headers of a .npz file's arrays, or of a .npy file's one.
func Arrays(stream *files.Stream) ([]*Array, error) {
	if !IsArchive(stream) {
		content, size, err := stream.Seekable()
		if err != nil {
			return nil, err
		}
		if !IsArray(stream) {
			return nil, errors.New("this is no NumPy file; name another format with --format")
		}
		array, err := Open(func(offset int64) (io.Reader, error) { return io.NewSectionReader(content, offset, size-offset), nil }, size)
		if err != nil {
			return nil, err
		}
		return []*Array{array}, array.Refusal
	}
	var arrays []*Array
	for _, member := range stream.Arrays {
		array, err := Open(memberOpener(member), int64(min(member.UncompressedSize64, 1<<56)))
		if err != nil {
			return nil, fmt.Errorf("%s: %w", fault.Quote(member.Name), err)
		}
		array.Name = strings.TrimSuffix(member.Name, ".npy")
		arrays = append(arrays, array)
	}
	return arrays, nil
}

// memberOpener unpacks from the start each time. A member needs no Close.
func memberOpener(member *zip.File) Opener {
	return func(offset int64) (io.Reader, error) {
		in, err := member.Open()
		if err == nil {
			_, err = io.CopyN(io.Discard, in, offset)
		}
		if err != nil {
			return nil, errCut
		}
		return in, nil
	}
}

// Add starts an array in a .npz file, and returns the writer for its values.
func Add(archive *zip.Writer, name, typeCode string, shape ...int64) (io.Writer, error) {
	out, err := archive.Create(name + ".npy")
	if err == nil {
		_, err = out.Write(Header(typeCode, shape...))
	}
	return out, err
}
