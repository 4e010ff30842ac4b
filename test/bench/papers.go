package main

func msp(b *bench) {
	in := b.smallWorld(metisFile, 1_000_000)
	peer := b.partition(trial{metis, in, 4, b.threads, 0.01})
	ours := b.partition(trial{sunder("msp", "--algorithm msp"), in, 4, b.threads, 0.01})
	b.page.ratio("time over METIS's", ours.seconds/peer.seconds)
}

func pulp(b *bench) {
	peer := b.partition(b.trial(metis, b.large()))
	for _, variant := range []string{"pulp", "pulp-m", "pulp-mm"} {
		ours := b.partition(b.trial(sunder(variant, "--algorithm "+variant), b.large()))
		b.page.ratio(variant+"'s time over METIS's", ours.seconds/peer.seconds)
		b.page.ratio(variant+"'s memory over METIS's", ours.mib/peer.mib)
	}
}

func bifennel(b *bench) {
	in, parts := b.generated(edgeList, "bipartite", 500_000, "--communities=100"), b.path("edge-parts.tsv")
	seconds := map[string]float64{}
	for _, algorithm := range []string{"bicut", "bifennel", "refined"} {
		p, s := b.measureSunder(in.name+", "+algorithm, b.threads, "partition-edges", in.path, "-k", 16, "--algorithm", algorithm, "-o", parts)
		factor, err := replication(parts)
		b.fail(err)
		seconds[algorithm] = p.seconds
		b.page.row("graph | k | algorithm | replication | seconds | of which partitioning | peak MiB",
			"%s | 16 | %s | %.3f | %.2f | %.2f | %.0f", in.name, algorithm, factor, p.seconds, s.Seconds.Partition, p.mib)
	}
	b.page.ratio("bifennel's time over bicut's", seconds["bifennel"]/seconds["bicut"])
	b.page.ratio("refined's time over bifennel's", seconds["refined"]/seconds["bifennel"])
}

func wdfs(b *bench) {
	cluster := func(vertices int) float64 {
		in := b.generated(edgeList, "grid", vertices, "--dimensions=1")
		p, _ := b.measureSunder(in.name+", wdfs", b.threads, "cluster", in.path, "-o", b.path("clusters.tsv"))
		b.page.row("path | seconds | peak MiB", "%s | %.2f | %.0f", in.name, p.seconds, p.mib)
		return p.seconds
	}
	short := cluster(1_000_000)
	b.page.ratio("time for ten times the path", cluster(10_000_000)/short)
}
