package lines

import "bytes"

// CutAttributes splits off the Python dictionary with which networkx ends a
// line, as in "a b {'weight': 2}". A line without one comes back whole.
func (s Syntax) CutAttributes(line []byte) (ends, attributes []byte) {
	if !bytes.HasSuffix(bytes.TrimRight(line, " \t"), []byte("}")) {
		return line, nil
	}
	for i := 1; i+1 < len(line); i++ {
		if next := line[i+1]; line[i] == '{' && s.Separates(line[i-1]) && (next == '}' || next == '\'' || next == '"') {
			return line[:i], line[i:]
		}
	}
	return line, nil
}

// AttributeWeight finds the value of "weight" in a Python dictionary.
func AttributeWeight(attributes []byte) (value []byte, found bool) {
	if attributes == nil {
		return nil, false
	}
	if _, value, found = bytes.Cut(attributes, []byte(`'weight':`)); !found {
		_, value, found = bytes.Cut(attributes, []byte(`"weight":`))
	}
	if end := bytes.IndexAny(value, ",})"); end >= 0 {
		value = value[:end]
	}
	value = value[bytes.IndexByte(value, '(')+1:] // np.float64(0.5)
	return bytes.Trim(value, ` '"`), found
}
