// Package properties reads and writes Java's properties format, which Oozie uses
// for job.properties and for what a shell action prints.
package properties

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf16"
)

var (
	// A backslash at the end of a line, unless it is itself escaped, joins the next.
	continued = regexp.MustCompile(`(^|[^\\])(\\\\)*\\$`)
	entry     = regexp.MustCompile(`^((?:[^\\=: \t]|\\.)*)[ \t]*[=:]?[ \t]*(.*)$`)
	escape    = regexp.MustCompile(`(\\u[0-9a-fA-F]{4})+|\\.`)
)

// Parse reads lines of name=value. As in Java, any text is valid.
func Parse(text string) map[string]string {
	values := map[string]string{}
	pending := ""
	for line := range strings.Lines(text + "\n") {
		line = strings.TrimLeft(strings.TrimRight(line, "\r\n"), " \t\f")
		if pending == "" && (line == "" || line[0] == '#' || line[0] == '!') {
			continue
		}
		if continued.MatchString(line) {
			pending += line[:len(line)-1]
			continue
		}
		if match := entry.FindStringSubmatch(pending + line); match != nil {
			values[unescape(match[1])] = unescape(match[2])
		}
		pending = ""
	}
	return values
}

func unescape(text string) string {
	return escape.ReplaceAllStringFunc(text, func(escaped string) string {
		if len(escaped) < len(`\u0000`) {
			return strings.NewReplacer("n", "\n", "r", "\r", "t", "\t", "f", "\f").Replace(escaped[1:])
		}
		var units []uint16
		for digits := range strings.SplitSeq(escaped[2:], `\u`) {
			unit, _ := strconv.ParseUint(digits, 16, 16)
			units = append(units, uint16(unit))
		}
		return string(utf16.Decode(units))
	})
}

var escapes = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`, "\t", `\t`, "\f", `\f`)

// Format writes the values in the order of their names, which must need no escapes.
func Format(values map[string]string) string {
	var text strings.Builder
	for _, name := range slices.Sorted(maps.Keys(values)) {
		value := escapes.Replace(values[name])
		if strings.HasPrefix(value, " ") {
			value = `\` + value
		}
		fmt.Fprintf(&text, "%s=%s\n", name, value)
	}
	return text.String()
}
