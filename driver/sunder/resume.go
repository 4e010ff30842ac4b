package main

import (
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/storage"
)

// inputStamp changes when any input's name, size or time of change does.
func inputStamp(ctx context.Context, paths []string) (string, error) {
	stamp := sha256.New()
	for _, file := range inputFiles(ctx, paths) {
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

// inputFiles lists the files behind paths. What is missing is left to the
// reader, which words it better.
func inputFiles(ctx context.Context, paths []string) (files []storage.DataFile) {
	for _, path := range paths {
		matches, _ := filepath.Glob(path)
		for _, name := range slices.Compact(append([]string{path}, matches...)) {
			found, _ := storage.DataFiles(ctx, name)
			files = append(files, found...)
		}
	}
	return files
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
