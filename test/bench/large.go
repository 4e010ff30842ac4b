package main

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/sunder-graph/sunder/pkg/base/numeral"
	"github.com/sunder-graph/sunder/pkg/base/random"
)

// serialShare measures what more cores cannot shorten, on graphs of ten million edges or more.
func serialShare(b *bench) {
	program := b.path("serial")
	b.execute("go", "build", "-trimpath", "-o", program, "github.com/sunder-graph/sunder/test/bench/serial")
	for _, in := range []input{
		b.large(),
		b.generated(metisFile, "plc", 2_000_000, "--scramble"),
		b.generated(metisFile, "rmat", 1_400_000, "--scramble"),
		b.generated(metisFile, "grid", 3_375_000, "--dimensions=3"),
	} {
		single, s := b.measureSunder(in.name, 1, "partition", in.path, "-k", b.k, "-o", b.path("parts.tsv"))
		serial := math.Inf(1)
		for range 2 {
			seconds, err := strconv.ParseFloat(strings.TrimSpace(b.execute(program, in.path, b.k, b.path("parts.tsv")).stdout), 64)
			b.fail(err)
			serial = min(serial, seconds)
		}
		b.page.row("graph | edges | seconds on 1 thread | seconds outside parallel loops | share %", "%s | %d | %.2f | %.3f | %.1f",
			in.name, s.Edges, single.seconds, serial, 100*serial/single.seconds)
	}
}

// compressed partitions a crawl of a billion edges within a laptop's memory. On a twentieth of it,
// it compares the parts with and without compression.
func compressed(b *bench) {
	const pages, laptop, ample = 43_000_000, 16 << 30, 1 << 40
	run := func(pages int, limit float64) [sha256.Size]byte {
		edges, generator := io.Pipe()
		go func() { generator.CloseWithError(writeCrawl(generator, pages)) }()
		defer edges.Close()
		parts := b.path("parts.tsv")
		p := b.executeOn(edges, "sh", "-c", `ulimit -d "$0" && exec "$@"`, int64(limit/1024), b.sunder, "partition", "-", "-k", b.k, "--threads", b.threads, "--json", "-o", parts)
		var s summary
		b.fail(json.Unmarshal([]byte(p.stdout), &s))
		held := "plain"
		if size := regexp.MustCompile(`compressed, in ([^;]+);`).FindStringSubmatch(p.stderr); size != nil {
			held = "in " + size[1]
		}
		b.page.row("pages | edges | arcs held | cut % | seconds to make and read | seconds to partition | peak MiB", "%d | %d | %s | %.2f | %.0f | %.1f | %.0f",
			pages, s.Edges, held, 100*s.Cut/float64(max(s.Edges, 1)), s.Seconds.Read, s.Seconds.Partition, p.mib)
		return b.digest(parts)
	}
	whole := int(pages * b.scale)
	if run(whole/20, ample) != run(whole/20, laptop*b.scale/8) {
		b.fail(errors.New("compression changes the parts"))
	}
	run(whole, laptop*b.scale)
}

func (b *bench) digest(path string) (sum [sha256.Size]byte) {
	file, err := os.Open(path)
	if b.fail(err); err != nil {
		return sum
	}
	defer file.Close()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	b.fail(err)
	return [sha256.Size]byte(hash.Sum(nil))
}

// writeCrawl writes the links of that many pages, numbered site by site as a crawl's sorted URLs
// are. Sites have 20 to 200,000 pages, by a power law. A page links to its site's menu, to the pages
// that follow it, to a few anywhere on the site, and to about one home page or page of an earlier site.
func writeCrawl(out io.Writer, pages int) error {
	draws, text := random.New(1), make([]byte, 0, 1<<20)
	var homes, links []int
	for home, size := 0, 0; home < pages; home += size {
		size = min(int(20/math.Pow(1-draws.Fraction(), 0.9)), 200_000, pages-home)
		homes = append(homes, home)
		menu := 4 + draws.Below(16)
		for page := home; page < home+size; page++ {
			links = links[:0]
			for i := range min(menu, size) {
				links = append(links, home+i)
			}
			for i := range min(draws.Below(20), home+size-page-1) {
				links = append(links, page+1+i)
			}
			for range 5 {
				links = append(links, home+draws.Below(size))
			}
			if popular := math.Pow(draws.Fraction(), 3); page%2 == 0 {
				links = append(links, homes[int(popular*float64(len(homes)))])
			} else {
				links = append(links, int((1-popular*popular)*float64(page)))
			}
			slices.Sort(links)
			for _, link := range slices.Compact(links) {
				text = append(numeral.Append(append(numeral.Append(text, int64(page)), '\t'), int64(link)), '\n')
			}
			if len(text) > cap(text)/2 || page == pages-1 {
				if _, err := out.Write(text); err != nil {
					return err
				}
				text = text[:0]
			}
		}
	}
	return nil
}
