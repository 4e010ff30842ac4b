package main

import (
	"bufio"
	"fmt"
	"math"
	"math/bits"
	"os"
	"slices"
	"strings"
)

// A count is what a partition really achieves. It is made by code that shares
// nothing with any of the tools, and that streams the graph.
type count struct {
	cut, total float64 // edge weight
	imbalance  float64
}

// recount reads a part for each line of a METIS file, or a vertex and its part
// on each line for an edge list.
func recount(in input, partsFile string, k int) (count, error) {
	var parts []int32
	err := eachLine(partsFile, func(fields []int64) {
		v := len(parts)
		if len(fields) == 2 {
			v = int(fields[0])
		}
		for len(parts) <= v {
			parts = append(parts, -1)
		}
		parts[v] = int32(fields[len(fields)-1])
	})
	if err != nil {
		return count{}, err
	}
	if v := slices.IndexFunc(parts, func(part int32) bool { return part < 0 || int(part) >= k }); v >= 0 {
		return count{}, fmt.Errorf("vertex %d has no part below %d", v, k)
	}
	counter := counter{parts: parts, loads: make([]int64, k)}
	if strings.HasSuffix(in.path, metisFile) {
		err = counter.addMetis(in.path)
	} else {
		err = counter.addEdgeList(in.path)
	}
	if err == nil && counter.unplaced {
		err = fmt.Errorf("%s has more vertices than the %d that were given parts", in.name, len(parts))
	}
	var weight int64
	for _, load := range counter.loads {
		weight += load
	}
	counter.imbalance = float64(slices.Max(counter.loads))/math.Ceil(float64(weight)/float64(k)) - 1
	return counter.count, err
}

type counter struct {
	count
	parts    []int32
	loads    []int64
	unplaced bool
}

func (c *counter) part(v int64) int32 {
	if v >= int64(len(c.parts)) {
		c.unplaced = true
		return 0
	}
	return c.parts[v]
}

func (c *counter) addEdge(u, v, weight int64) {
	if c.total += float64(weight); c.part(u) != c.part(v) {
		c.cut += float64(weight)
	}
}

func (c *counter) addEdgeList(path string) error {
	for _, part := range c.parts {
		c.loads[part]++
	}
	return eachLine(path, func(ends []int64) { c.addEdge(ends[0], ends[1], 1) })
}

// addMetis reads the file as Sunder writes it: no comments, and no vertex sizes.
func (c *counter) addMetis(path string) error {
	var vertexWeights, edgeWeights int
	v := int64(-1)
	return eachLine(path, func(fields []int64) {
		defer func() { v++ }()
		if v < 0 {
			header := slices.Concat(fields, []int64{0, 0})
			vertexWeights, edgeWeights = int(header[2]/10%10*max(header[3], 1)), int(header[2]%10)
			return
		}
		if vertexWeights > 0 {
			c.loads[c.part(v)] += fields[0]
		} else {
			c.loads[c.part(v)]++
		}
		for at := vertexWeights; at < len(fields); at += 1 + edgeWeights {
			weight := int64(1)
			if edgeWeights > 0 {
				weight = fields[at+1]
			}
			if u := fields[at] - 1; u > v {
				c.addEdge(v, u, weight)
			}
		}
	})
}

// replication is the mean number of parts that hold a vertex, in an edge
// partition of at most 64 parts whose sides have no id in common.
func replication(partsFile string) (float64, error) {
	var held []uint64
	err := eachLine(partsFile, func(fields []int64) {
		for _, v := range fields[:2] {
			for int64(len(held)) <= v {
				held = append(held, 0)
			}
			held[v] |= 1 << fields[2]
		}
	})
	var copies int
	for _, parts := range held {
		copies += bits.OnesCount64(parts)
	}
	return float64(copies) / float64(len(held)), err
}

// eachLine passes on the whole numbers of each line.
func eachLine(path string, visit func(fields []int64)) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer file.Close()
	lines := bufio.NewScanner(file)
	lines.Buffer(make([]byte, 1<<18), math.MaxInt)
	var fields []int64
	for lines.Scan() {
		fields = fields[:0]
		for line, at := lines.Bytes(), 0; at < len(line); at++ {
			var number int64
			start := at
			for ; at < len(line) && line[at]-'0' < 10; at++ {
				number = 10*number + int64(line[at]-'0')
			}
			if at > start {
				fields = append(fields, number)
			}
		}
		visit(fields)
	}
	return lines.Err()
}
