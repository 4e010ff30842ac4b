// Sunder splits a graph into k balanced parts with few edges between them.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/sunder"
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for a clean stop, and a second ends the process.
	context.AfterFunc(ctx, stop)
	// A write to a closed pipe then fails, so that the run can clear its work folder.
	signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)

	app := newApp()
	err := app.RunContext(ctx, append(os.Args[:1:1], flagsFirst(app.Commands, os.Args[1:])...))
	switch _, stopped := errors.AsType[*sunder.StoppedError](err); {
	case err == nil:
		return
	case errors.Is(err, fault.ErrClosedOutput):
		os.Exit(128 + int(syscall.SIGPIPE)) // as a shell reports death by that signal
	case stopped:
		err = fmt.Errorf("%w To go on from there, run:\n  %s", err, resumeCommand(os.Args))
	case errors.Is(err, context.Canceled):
		err = errors.New("interrupted")
	}
	fmt.Fprintln(os.Stderr, "sunder:", err)
	if errors.Is(err, sunder.ErrInput) {
		os.Exit(2)
	}
	os.Exit(1)
}

func newApp() *cli.App {
	cli.HelpPrinter = printHelp
	commands := []*cli.Command{
		partitionCommand(), partitionEdgesCommand(), clusterCommand(),
		evaluateCommand(), reportCommand(), shardCommand(),
		convertCommand(), generateCommand(), workflowCommand(), doctorCommand(),
	}
	prepare(commands)
	return &cli.App{
		Name:                      "sunder",
		Usage:                     "split a graph into k balanced parts with few edges between them",
		Description:               "Example:\n\n   sunder partition edges.csv -k 16 -o parts.tsv",
		Version:                   version(),
		Commands:                  commands,
		Action:                    showHelp,
		EnableBashCompletion:      true,
		DisableSliceFlagSeparator: true, // -D values hold commas
		OnUsageError:              usageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // main alone picks the exit status
	}
}

// prepare gives every command the same handling of wrong calls.
func prepare(commands []*cli.Command) {
	for _, command := range commands {
		command.OnUsageError = usageError
		command.HideHelpCommand = true // a graph may be named "help" or "h"
		if command.Action == nil {
			command.Action = showHelp
		}
		prepare(command.Subcommands)
	}
}

var plainWord = regexp.MustCompile(`^[-\w@%+=:,./]+$`)

// resumeCommand is the command line again, with --resume, ready for a shell.
func resumeCommand(args []string) string {
	words := slices.Clone(args)
	for i, word := range words {
		if !plainWord.MatchString(word) {
			words[i] = "'" + strings.ReplaceAll(word, "'", `'\''`) + "'"
		}
	}
	if end := slices.Index(append(words, "--"), "--"); !slices.Contains(words[:end], "--resume") {
		words = slices.Insert(words, end, "--resume")
	}
	return strings.Join(words, " ")
}
