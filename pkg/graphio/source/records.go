package source

import (
	"cmp"
	"errors"

	"github.com/sunder-graph/sunder/pkg/graphio/internal/columnar"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/files"
	"github.com/sunder-graph/sunder/pkg/graphio/internal/sniff"
	"github.com/sunder-graph/sunder/pkg/graphio/lines"
)

// inspectRecords picks the columns of an Avro or Parquet file, as it would under a CSV header.
func inspectRecords(s *Source, p *part, stream *files.Stream) error {
	records, err := s.format.open(stream)
	if err != nil {
		return err
	}
	if p.Piped {
		p.records = records
	}
	p.borders = records.Borders()
	names, wishes := columnar.Names(records), s.wishes()
	if len(names) < 2 {
		return stream.Locate(errors.New("there are fewer than two columns; give one for each end of an edge"), 0)
	}
	columns, err := sniff.ChooseColumns(names, len(names), wishes)
	if err != nil {
		return stream.Locate(err, 0)
	}
	return s.adopt(p, sniff.Layout{Dialect: lines.Dialect{Columns: columns.Used}, Facts: columns.Describe(), Notes: columns.Ignored(wishes)})
}

func readRecords(s *Source, p *part, stream *files.Stream, emit func(Record) error) (err error) {
	records := p.records
	if records == nil {
		if records, err = s.format.open(stream); err != nil {
			return err
		}
	}
	return records.Each(p.layout.Dialect.Columns, func(row columnar.Row) error {
		fields, number := row.Fields, row.Number
		record := Record{From: s.utf8(fields[0]), To: s.utf8(fields[1]), Weight: 1}
		problem := cmp.Or(lines.CheckID(record.From), lines.CheckID(record.To))
		if problem == nil && s.weighted {
			record.Weight, problem = lines.Weight(fields[2], '.')
		}
		if problem != nil {
			return s.reject(stream, number, problem)
		}
		return emit(record)
	})
}
