package main

import (
	"math"
	"os"
	"slices"
)

// A standing is a tool's geometric mean over the graphs, or a ratio of two.
type standing struct{ cut, time, memory float64 }

func standingOf(results []result) standing {
	mean := standing{1, 1, 1}
	root := 1 / float64(len(results))
	for _, r := range results {
		mean.cut *= math.Pow(max(r.cut, 1), root) // one cut of 0 must not hide the others
		mean.time *= math.Pow(r.seconds, root)
		mean.memory *= math.Pow(r.mib, root)
	}
	return mean
}

func (s standing) over(base standing) standing {
	return standing{s.cut / base.cut, s.time / base.time, s.memory / base.memory}
}

func presets(b *bench) {
	tools := slices.Concat(b.peers, []tool{fast, standard, strong})
	results := map[tool][]result{}
	for _, in := range b.suite() {
		for _, t := range tools {
			results[t] = append(results[t], b.partition(b.trial(t, in)))
		}
	}
	means := map[tool]standing{}
	var marks []mark
	base := tools[0]
	for _, t := range tools {
		means[t] = standingOf(results[t])
		s := means[t].over(means[base])
		b.page.row("over "+base.name+" | cut | time | memory", "%s | %.3f | %.2f | %.2f", t.name, s.cut, s.time, s.memory)
		marks = append(marks, mark{t, s})
	}
	ratio := func(a, b tool) standing { return means[a].over(means[b]) }
	b.page.atMost("fast's cut over METIS's", ratio(fast, metis).cut, 1)
	b.page.atMost("fast's time over KaMinPar's", ratio(fast, kaminpar).time, 1)
	b.page.atMost("default's cut over KaMinPar eco's", ratio(standard, kaminparEco).cut, 0.98)
	b.page.atMost("default's time over METIS's", ratio(standard, metis).time, 0.75)
	b.page.atMost("default's memory over METIS's", ratio(standard, metis).memory, 0.7)
	b.page.atMost("strong's cut over Mt-KaHyPar's", ratio(strong, mtkahypar).cut, 0.99)
	b.page.atMost("strong's time over Mt-KaHyPar's", ratio(strong, mtkahypar).time, 3)
	if b.plot != "" && b.err == nil {
		b.fail(os.WriteFile(b.plot, []byte(plot(marks, base.name)), 0o666))
	}
}

func scaling(b *bench) {
	usual := b.trial(standard, b.large())
	usual.k, usual.threads = 16, 2
	single, small, many := usual, usual, usual
	single.threads, single.tool.name = 1, "Sunder default, 1 thread"
	small.input = b.smallWorld(metisFile, 200_000)
	many.k = 1024

	base, tenth := b.partition(usual), b.partition(small)
	b.page.atLeast("speed on 2 threads over 1", b.partition(single).seconds/base.seconds, 1.6)
	b.page.atMost("time for ten times the graph", base.seconds/tenth.seconds, 13)
	b.page.atMost("memory for ten times the graph", base.mib/tenth.mib, 11)
	b.page.atMost("time at k = 1,024 over k = 16", b.partition(many).seconds/base.seconds, 3)
}

func reading(b *bench) {
	const header = "reader | file | seconds"
	numbers := b.smallWorld(edgeList, 2_000_000)
	peer := b.partition(b.trial(metis, b.large())).summary.Seconds.Read
	if b.page = (page{}); peer > 0 { // its cut is not the subject here
		b.page.row(header, "METIS | %s, METIS file | %.2f", numbers.name, peer)
	}
	for _, file := range []struct {
		kind  string
		input input
		bound float64
	}{{"METIS file", b.large(), 1}, {"integer edge list", numbers, 2}, {"edge list with text ids", b.withTextIDs(numbers), 5}} {
		_, s := b.measureSunder(file.kind, b.threads, "partition", file.input.path, "-k", 2, "--algorithm", "hash", "-o", b.path("parts.tsv"))
		b.page.row(header, "Sunder | %s, %s | %.2f", file.input.name, file.kind, s.Seconds.Read)
		b.page.atMost(file.kind+", over METIS's I/O time", s.Seconds.Read/peer, file.bound)
	}
}
