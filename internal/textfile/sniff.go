package textfile

import (
	"bytes"
	"slices"
)

// The rows that decide how a file is laid out.
const sampleRows = 200

// Sample is the start of a table.
type Sample struct {
	Separator byte
	Comments  [][]byte // those above the first row
	Rows      []Row    // without comments and blank rows
}

// Sniff finds the separator of a table, and returns its first rows.
func Sniff(text Span) Sample {
	// Excel obeys a first line such as sep=;
	rest := text
	if line := bytes.Trim(rest.CutLine(), `"`); bytes.HasPrefix(line, []byte("sep=")) && len(line) <= 5 {
		return sample(rest, append(slices.Clone(line), '\t')[4])
	}
	best, most := sample(text, Blanks), 0
	for _, separator := range []byte("\t;,|") {
		candidate, votes := sample(text, separator), 0
		for _, row := range candidate.Rows {
			if splitsWell(row, separator) {
				votes++
			}
		}
		if votes > most && 2*votes >= len(candidate.Rows) {
			best, most = candidate, votes
		}
	}
	return best
}

func sample(text Span, separator byte) Sample {
	const maxBytes = 4 << 20
	s := Sample{Separator: separator}
	scanner := Scanner{Span: text, Separator: separator}
	for len(s.Rows) < sampleRows && (len(s.Rows) < 2 || len(text.Text)-len(scanner.Text) < maxBytes) && scanner.Scan() {
		switch row := scanner.Row; {
		case len(row.Fields) > 0:
			row.Fields = slices.Clone(row.Fields)
			s.Rows = append(s.Rows, row)
		case row.Comment != nil && len(s.Rows) == 0 && len(s.Comments) < sampleRows:
			s.Comments = append(s.Comments, row.Comment)
		}
	}
	return s
}

// splitsWell reports whether a row has several fields, and not merely by accident of a decimal comma or
// of a stray tab among blanks.
func splitsWell(row Row, separator byte) bool {
	fields := row.Fields[row.Indent():]
	if len(fields) < 2 || row.BadQuote {
		return false
	}
	words := Scanner{Span: row.Start, Separator: Blanks}
	words.Scan()
	if _, first := Integer(words.Row.Field(0)); first && bytes.IndexByte(fields[0], ' ') > 0 {
		if _, second := Integer(words.Row.Field(1)); second {
			return false // the separator stands in a later column
		}
	}
	switch separator {
	case '\t':
		return len(fields[1]) > 0 && (len(words.Row.Fields) == len(fields) || slices.ContainsFunc(words.Row.Fields, notReal))
	case ',':
		return len(words.Row.Fields) < 2 || slices.ContainsFunc(words.Row.Fields, func(word []byte) bool {
			return bytes.IndexByte(word, ',') >= 0 && (notReal(word) || word[0] == ',' || word[len(word)-1] == ',')
		})
	}
	return true
}

func notReal(field []byte) bool {
	_, _, ok := Real(field)
	return !ok
}

// Typical returns a late row of the commonest length, which is then no title. There must be rows.
func Typical(rows []Row) Row {
	counts, typical := map[int]int{}, rows[0]
	for _, row := range rows {
		if counts[len(row.Fields)]++; counts[len(row.Fields)] >= counts[len(typical.Fields)] {
			typical = row
		}
	}
	return typical
}

// Indent returns the number of empty fields at the start of the row.
func (r *Row) Indent() int {
	return max(0, slices.IndexFunc(r.Fields, func(field []byte) bool { return len(field) > 0 }))
}
