package main

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/sunder-graph/sunder/pkg/base/fault"
	"github.com/sunder-graph/sunder/pkg/scaleout/plans"
	"github.com/sunder-graph/sunder/pkg/workflow"
)

// A parameter is a workflow's property that stands for a part of a command line.
type parameter struct {
	workflow.Parameter
	flag   string // empty for a positional argument
	isPath bool
}

// These flags say how a run is carried out, which is up to whatever runs the workflow.
var runnersFlags = []string{"algorithm", "json", "quiet", "threads", "engine", "work-dir", "resume", "dry-run", "D", "queue", "help"}

// commandOf is the words with which the direct command for a plan begins.
func commandOf(entry plans.Entry) []string {
	if entry.Algorithm == "" {
		return []string{entry.Command}
	}
	return []string{entry.Command, "--algorithm", entry.Algorithm}
}

// parametersOf reads a plan's properties off its command, the required ones first.
func parametersOf(entry plans.Entry) []parameter {
	commands := allCommands()
	command := commands[slices.IndexFunc(commands, func(c *cli.Command) bool { return c.Name == entry.Command })]
	var required, optional []parameter
	for i, word := range strings.Fields(command.ArgsUsage) {
		name := strings.ToLower(strings.Trim(word, ".[]"))
		if i == 0 {
			name = "input"
		}
		required = append(required, parameter{workflow.Parameter{Name: name, Required: true}, "", true})
	}
	for _, flag := range command.Flags {
		name := flag.Names()[0]
		text, isText := flag.(*cli.StringFlag)
		p := parameter{workflow.Parameter{Name: camelCase(name), Default: defaultOf(flag)}, name, isText && text.TakesFile}
		switch p.Required = name == "output" || name == "k" && p.Default == ""; {
		case p.Required:
			required = append(required, p)
		case slices.Contains(runnersFlags, name):
		case !slices.Contains(honouredByChoice, name) || slices.Contains(entry.Honours, name):
			optional = append(optional, p)
		}
	}
	return append(required, optional...)
}

func camelCase(flag string) string {
	words := strings.Split(flag, "-")
	for i, word := range words[1:] {
		words[i+1] = strings.ToUpper(word[:1]) + word[1:]
	}
	return strings.Join(words, "")
}

// defaultOf is a flag's value when it is not given, or "" if the command works that out.
func defaultOf(flag cli.Flag) string {
	described := flag.(cli.DocGenerationFlag)
	switch value := described.GetValue(); {
	case !described.TakesValue():
		return "false"
	case value == "0" && described.GetDefaultText() != value:
		return ""
	default:
		return value
	}
}

// commandLine is the direct call for a plan's properties, given as name=value.
func commandLine(entry plans.Entry, properties []string) ([]string, error) {
	parameters := parametersOf(entry)
	flags, positional := append(commandOf(entry), "--engine", pipesEngine), []string{"--"}
	for _, property := range properties {
		name, value, _ := strings.Cut(property, "=")
		at := slices.IndexFunc(parameters, func(p parameter) bool { return p.Name == name })
		switch {
		case at < 0:
			return nil, fault.New("the workflow %s has no property %s; export it again with this Sunder", entry.Plan.Name, fault.Quote(name))
		case value == "-" && parameters[at].isPath:
			return nil, fault.New("%s is \"-\", but a workflow has no standard input or output; name a file", name)
		case value == "" && parameters[at].Required:
			return nil, fault.New("the property %s has no value; give one with -D %[1]s=VALUE", name)
		case value == "" || value == parameters[at].Default:
		case parameters[at].flag == "":
			positional = append(positional, value)
		default:
			flags = append(flags, dashed(parameters[at].flag)+"="+value)
		}
	}
	return append(flags, positional...), nil
}
