package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/storage"
	"github.com/sunder-graph/sunder/pkg/graphio/source"
)

// inputStamp changes when any input's name, size or time of change does.
func inputStamp(ctx context.Context, paths []string) (string, error) {
	stamp := sha256.New()
	files, err := source.Files(ctx, paths)
	if err != nil {
		return "", err
	}
	for _, file := range files {
		if file.Path == "-" {
			continue
		}
		info, err := storage.Stat(ctx, file.Path)
		if err != nil {
			return "", err
		}
		if info.Mode().IsRegular() {
			fmt.Fprintln(stamp, info.Name(), info.Size(), info.ModTime().UnixNano())
		}
	}
	return fmt.Sprintf("%x", stamp.Sum(nil)), nil
}

var plainWord = regexp.MustCompile(`^[-\w@%+=:,./]+$`)

// resumeCommand is the command line again, with --resume, ready for a shell.
func resumeCommand(args []string, resumed bool) string {
	words := slices.Clone(args)
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	if end := slices.Index(append(words, "--"), "--"); !resumed {
		words = slices.Insert(words, end, "--resume")
	}
	return strings.Join(words, " ")
}
