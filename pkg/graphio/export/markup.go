package export

import (
	"bytes"
	"encoding/xml"

	"github.com/sunder-graph/sunder/pkg/base/fault"
)

// writeGML keeps to ASCII, as the format asks, and puts each id in a label.
func writeGML(w *writer) error {
	w.WriteString("graph [\n  directed 0\n")
	for v := range w.vertices() {
		w.number("  node [\n    id ", v)
		w.WriteString("\n    label \"")
		for _, r := range string(w.id(v)) {
			switch {
			case r >= 0x80 && r < 0xa0: // as entities, readers would take these for Windows-1252
				_, _ = w.WriteRune(r)
			case r < ' ' && r > 0 || r > '~' || r == '"' || r == '&':
				w.integer("&#", int64(r))
				w.WriteByte(';')
			default:
				w.WriteByte(byte(r))
			}
		}
		w.WriteString("\"\n  ]\n")
	}
	for e := range w.edges(false) {
		w.number("  edge [\n    source ", e.from)
		w.number("\n    target ", e.to)
		w.weight("\n    weight ", e, "")
		w.WriteString("\n  ]\n")
	}
	w.WriteString("]\n")
	return nil
}

func writeGraphML(w *writer) error {
	for v := range w.vertices() {
		if bytes.ContainsFunc(w.id(v), isForbiddenInXML) {
			return fault.New("the id %s has a control character, which XML cannot hold; choose another format", fault.Quote(w.id(v)))
		}
	}
	w.WriteString(xml.Header + `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">` + "\n")
	if w.weighted {
		w.WriteString(`  <key id="weight" for="edge" attr.name="weight" attr.type="double"/>` + "\n")
	}
	w.WriteString(`  <graph edgedefault="undirected">` + "\n")
	for v := range w.vertices() {
		w.attribute("    <node id", v)
		w.WriteString("/>\n")
	}
	for e := range w.edges(false) {
		w.attribute("    <edge source", e.from)
		w.attribute(" target", e.to)
		if w.weight(`><data key="weight">`, e, "</data></edge>\n"); !w.weighted {
			w.WriteString("/>\n")
		}
	}
	w.WriteString("  </graph>\n</graphml>\n")
	return nil
}

func isForbiddenInXML(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff
}

func (w *writer) attribute(name string, v int32) {
	w.WriteString(name + `="`)
	_ = xml.EscapeText(w, w.id(v)) // the buffer keeps the error
	w.WriteByte('"')
}
