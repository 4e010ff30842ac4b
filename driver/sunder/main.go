// Sunder splits a graph into k balanced parts with few edges between them.
package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// allCommands lists the subcommands in the order of --help.
func allCommands() []*cli.Command {
	return []*cli.Command{
		partitionCommand(), partitionEdgesCommand(), clusterCommand(),
		evaluateCommand(), reportCommand(), shardCommand(),
		convertCommand(), generateCommand(), workflowCommand(), doctorCommand(),
	}
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// The first signal asks for a clean stop, and a second ends the process.
	context.AfterFunc(ctx, stop)

	err := run(ctx, os.Args)
	if err == nil {
		return
	}
	if err == context.Canceled { //nolint:errorlint // a wrapped one says more, such as how to resume
		err = errors.New("interrupted")
	}
	fmt.Fprintln(os.Stderr, "sunder:", err)
	if errors.Is(err, fault.ErrInput) {
		os.Exit(2)
	}
	os.Exit(1)
}

func run(ctx context.Context, args []string) error {
	commands := allCommands()
	app := &cli.App{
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
	prepare(commands)
	return app.RunContext(ctx, append(args[:1:1], flagsFirst(commands, args[1:])...))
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

func usageError(c *cli.Context, err error, _ bool) error {
	return wrongCall(c, "%v", err)
}

// wrongCall is an error in the command line that the command's help explains.
func wrongCall(c *cli.Context, format string, args ...any) error {
	return fault.New("%s; see '%s --help'", fmt.Sprintf(format, args...), c.Command.HelpName)
}

// showHelp is the action of a command that only groups others.
func showHelp(c *cli.Context) error {
	switch {
	case c.Args().Present():
		return wrongCall(c, "there is no command %s", fault.Quote(c.Args().First()))
	case c.Command.Name == c.App.Name:
		return cli.ShowAppHelp(c)
	default:
		return cli.ShowSubcommandHelp(c)
	}
}
