package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/base/option"
	"github.com/sunder-graph/sunder/pkg/base/spelling"
)

const helpWidth = 80

// printHelp replaces the library's templates, whose lines have no bound.
func printHelp(out io.Writer, _ string, subject any) {
	command, ok := subject.(*cli.Command)
	if app, isApp := subject.(*cli.App); isApp {
		command = &cli.Command{HelpName: app.Name, Usage: app.Usage, Description: app.Description, Subcommands: app.Commands, Flags: app.Flags}
	} else if !ok {
		return
	}
	sections, form := map[string]string{}, "[FLAGS] "+command.ArgsUsage
	for _, sub := range command.VisibleCommands() {
		sections[cmp.Or(sub.Category, "Commands")] += hang("   "+sub.Name, 20, sub.Usage)
		form = "COMMAND ..."
	}
	for _, flag := range command.VisibleFlags() {
		heading, names, text := describe(flag)
		sections[heading] += hang("   "+names, 29, text)
	}
	page := fmt.Sprintf("%s\nUsage: %s\n", hang(command.HelpName+":", 0, command.Usage), strings.TrimSpace(command.HelpName+" "+form))
	if command.Description != "" {
		page += "\n" + command.Description + "\n"
	}
	for _, heading := range append([]string{"Commands", "Flags"}, slices.Sorted(maps.Keys(sections))...) {
		if sections[heading] != "" {
			page += "\n" + heading + ":\n" + sections[heading]
			delete(sections, heading)
		}
	}
	fmt.Fprint(out, page)
}

// describe takes the name of a flag's value from the word in backquotes in its usage.
func describe(flag cli.Flag) (heading, names, text string) {
	described := flag.(cli.DocGenerationFlag)
	for _, name := range flag.Names() {
		names += ", " + option.Dashed(name)
	}
	if words := strings.Split(described.GetUsage(), "`"); len(words) == 3 {
		names += " " + words[1]
	}
	text = strings.ReplaceAll(described.GetUsage(), "`", "")
	if valued, ok := flag.(*cli.StringFlag); ok && valued.DefaultText != "" {
		text += " (default: " + valued.DefaultText + ")"
	}
	return cmp.Or(flag.(cli.CategorizableFlag).GetCategory(), "Flags"), names[2:], text
}

// hang wraps text in a column that starts at indent, to the right of a label.
func hang(label string, indent int, text string) string {
	lines, line := "", fmt.Sprintf("%-*s", indent-1, label)
	for word := range strings.FieldsSeq(text) {
		if utf8.RuneCountInString(line+" "+word) > helpWidth {
			lines, line = lines+line+"\n", strings.Repeat(" ", max(indent-1, 2))
		}
		line += " " + word
	}
	return lines + line + "\n"
}

// showHelp is the action of a command that only groups others.
func showHelp(c *cli.Context) error {
	var names []string
	for _, command := range c.Command.Subcommands {
		names = append(names, command.Name)
	}
	switch {
	case c.Args().Present():
		return wrongCall(c, "there is no command %s", spelling.Quote(c.Args().First(), names...))
	case c.Command.Name == c.App.Name:
		return cli.ShowAppHelp(c)
	default:
		return cli.ShowSubcommandHelp(c)
	}
}

func usageError(c *cli.Context, err error, _ bool) error {
	typed, unknown := strings.CutPrefix(err.Error(), "flag provided but not defined: -")
	if !unknown {
		return wrongCall(c, "%v", err)
	}
	var names []string
	for _, flag := range c.Command.Flags {
		names = append(names, flag.Names()...)
	}
	if nearest := spelling.Nearest(typed, names); nearest != "" {
		return wrongCall(c, "there is no flag %s (did you mean %s?)", option.Dashed(typed), option.Dashed(nearest))
	}
	return wrongCall(c, "there is no flag %s", option.Dashed(typed))
}

// wrongCall is an error in the command line that the command's help explains.
func wrongCall(c *cli.Context, format string, args ...any) error {
	return fault.New("%s; see '%s --help'", fmt.Sprintf(format, args...), c.Command.HelpName)
}
