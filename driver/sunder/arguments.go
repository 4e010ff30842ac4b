package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"
)

// flagsFirst moves a command's flags in front of its positional arguments,
// because the library takes everything after the first of those for another.
func flagsFirst(commands []*cli.Command, args []string) []string {
	if len(args) == 0 || args[len(args)-1] == "--generate-bash-completion" {
		return args
	}
	at := slices.IndexFunc(commands, func(c *cli.Command) bool { return c.HasName(args[0]) })
	if at < 0 {
		return args
	}
	command, ordered := commands[at], args[:1:1]
	if len(command.Subcommands) > 0 {
		return append(ordered, flagsFirst(command.Subcommands, args[1:])...)
	}
	positional := []string{"--"}
	for i := 1; i < len(args); i++ {
		arg := args[i]
		switch name := strings.TrimLeft(arg, "-"); {
		case arg == "--":
			return slices.Concat(ordered, positional, args[i+1:])
		case name == "" || name == arg:
			positional = append(positional, arg)
		case name == "h" || name == "help":
			return []string{args[0], arg} // with an argument, the library would look for a help topic
		case takesValue(command, name):
			if i++; i == len(args) {
				return append(ordered, arg) // the library reports the missing value
			}
			ordered = append(ordered, arg, args[i])
		case isJoined(command, arg):
			ordered = append(ordered, arg[:2], arg[2:])
		default:
			ordered = append(ordered, arg)
		}
	}
	return append(ordered, positional...)
}

// isJoined recognises the spellings -k16 and -Dname=value.
func isJoined(command *cli.Command, arg string) bool {
	if len(arg) < 3 || !takesValue(command, arg[1:2]) {
		return false
	}
	return arg[1] == 'D' && arg[2] != '=' || '0' <= arg[2] && arg[2] <= '9'
}

func takesValue(command *cli.Command, name string) bool {
	return slices.ContainsFunc(command.Flags, func(flag cli.Flag) bool {
		described, ok := flag.(cli.DocGenerationFlag)
		return ok && described.TakesValue() && slices.Contains(flag.Names(), name)
	})
}
