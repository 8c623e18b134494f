package graphio

import (
	"bytes"
	"slices"
	"strings"
	"unicode"

	"girg/internal/textfile"
)

// edgeLayout says where the edges stand in a table.
type edgeLayout struct {
	pairReader
	body     textfile.Span
	rows     []textfile.Row // the first of the body
	skipped  []textfile.Row // the title and the header
	headed   bool           // the header is beyond doubt
	verbatim bool           // the names are as we wrote them
}

// The headings of the two ends, as columnName gives them.
var endHeadings = [][2]string{
	{"source", "target"}, {"from", "to"}, {"src", "dst"}, {"src", "dest"}, {"src", "tgt"}, {"src", "trg"}, {"src", "target"},
	{"source", "destination"}, {"source", "dest"}, {"origin", "destination"}, {"start", "end"}, {"head", "tail"},
	{"sender", "receiver"}, {"sender", "recipient"}, {"parent", "child"}, {"ego", "alter"}, {"citing", "cited"},
	{"u", "v"}, {"i", "j"},
}

// columnName reduces a heading to its lower-case letters and digits, without a unit in brackets.
func columnName(heading []byte) string {
	heading = heading[:min(len(heading), 100)]
	if unit := bytes.IndexAny(heading, "(["); unit > 0 && !bytes.ContainsAny(heading[unit:], "0123456789") {
		heading = heading[:unit]
	}
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, string(heading))
}

// endColumns finds the two ends among the headings of a row.
func endColumns(row textfile.Row) (columns [2]int, ok bool) {
	names := make([]string, len(row.Fields))
	for i, heading := range row.Fields {
		names[i] = columnName(heading)
		for _, filler := range []string{"node", "vertex", "id", "name"} { // FromNodeId is "from"
			names[i] = strings.Replace(names[i], filler, "", 1)
		}
	}
	for _, pair := range endHeadings {
		if columns = [2]int{slices.Index(names, pair[0]), slices.Index(names, pair[1])}; min(columns[0], columns[1]) >= 0 {
			return columns, true
		}
	}
	return columns, false
}

// findEdgeLayout looks at the first rows of a table for its separator, title and header.
func findEdgeLayout(text textfile.Span) edgeLayout {
	sample := textfile.Sniff(text)
	rows := sample.Rows
	l := edgeLayout{pairReader: anyPairs(sample.Separator, [2]int{0, 1})}
	if len(rows) == 0 {
		l.body = text
		return l
	}
	start := l.findNamedHeader(rows)
	if !l.headed {
		indent := rows[0].Indent()
		for _, row := range rows {
			indent = min(indent, row.Indent())
		}
		l.columns = [2]int{indent, indent + 1}
		start = l.findUnnamedHeader(rows)
	}
	var header [][]byte
	if l.headed {
		if header = rows[start-1].Fields; start < len(rows) && rows[start].IsUnderline() {
			start++
		}
	}
	if l.skipped, l.rows = rows[:start], rows[start:]; start < len(rows) {
		l.body = rows[start].Start
	}
	l.prepare = func(row *textfile.Row) {
		if slices.EqualFunc(row.Fields, header, bytes.Equal) { // files were joined
			row.Fields = row.Fields[:0]
		} else if len(row.Fields) == 1 && sample.Separator == '\t' && counts(bytes.Fields(row.Fields[0])) != nil {
			row.Fields = bytes.Fields(row.Fields[0])
		}
	}
	return l
}

// maxTitleRows bounds the rows that may stand above a header.
const maxTitleRows = 20

// findNamedHeader returns the index of the row after one with headings such as source and target.
func (l *edgeLayout) findNamedHeader(rows []textfile.Row) int {
	for i, row := range rows[:min(len(rows), maxTitleRows)] {
		columns, found := endColumns(row)
		// R leaves out the heading of its row names.
		if found && i+1 < len(rows) && l.separator != textfile.Blanks && len(rows[i+1].Fields) == len(row.Fields)+1 &&
			bytes.HasPrefix(rows[i+1].Start.Text, []byte(`"1"`)) {
			columns = [2]int{columns[0] + 1, columns[1] + 1}
		}
		// A title may say "from A to B", and u and v may be vertices.
		if found && (i+1 == len(rows) || (len(rows[i+1].Fields) > max(columns[0], columns[1]) && !isEndHeader(rows[i+1]))) &&
			(len(row.Fields[0]) != 1 || (i == 0 || l.isTitle(rows[i-1], row)) && !recurs(row, rows[i+1:])) {
			l.columns, l.headed = columns, true
			return i + 1
		}
	}
	return 0
}

func isEndHeader(row textfile.Row) bool {
	_, found := endColumns(row)
	return found
}

// findUnnamedHeader returns the index of the first row that is an edge.
func (l *edgeLayout) findUnnamedHeader(rows []textfile.Row) int {
	// Words above numbers are no vertices.
	first, numeric := slices.IndexFunc(rows, l.isNumeric), l.countNumeric(rows)
	if first >= 0 && first <= maxTitleRows && 10*numeric >= 9*(len(rows)-first) {
		doubtful := 0
		for _, row := range rows[:first] {
			if !l.isTitle(row, rows[first]) {
				if doubtful++; recurs(row, rows[first:]) || l.hasNumber(row) {
					doubtful += len(rows)
				}
			}
		}
		if doubtful <= max(1, numeric/2) {
			l.headed = doubtful > 0
			return first
		}
	}
	start, typical := 0, textfile.Typical(rows)
	for start < min(len(rows)/2, maxTitleRows) && l.isTitle(rows[start], typical) {
		start++
	}
	if start+1 < len(rows) && !recurs(rows[start], rows[start+1:]) && l.standsOut(rows[start], rows[start+1:]) {
		l.headed = true
		start++
	}
	return start
}

func (l *edgeLayout) isNumeric(row textfile.Row) bool {
	_, first := textfile.Integer(row.Field(l.columns[0]))
	_, second := textfile.Integer(row.Field(l.columns[1]))
	return first && second
}

func (l *edgeLayout) countNumeric(rows []textfile.Row) (count int) {
	for _, row := range rows {
		if l.isNumeric(row) {
			count++
		}
	}
	return count
}

func (l *edgeLayout) mostlyNumeric() bool { return 2*l.countNumeric(l.rows) >= len(l.rows) }

func (l *edgeLayout) hasNumber(row textfile.Row) bool {
	return isReal(row.Field(l.columns[0])) || isReal(row.Field(l.columns[1]))
}

// isTitle reports whether a row at the top is too short or, between blanks, too wordy to be like the typical one.
func (l *edgeLayout) isTitle(row, typical textfile.Row) bool {
	if allReal(row.Fields) || (len(row.Fields) == 1 && allReal(bytes.Fields(row.Fields[0]))) {
		return false
	}
	return len(row.Field(l.columns[1])) == 0 || (l.separator == textfile.Blanks && len(row.Fields) > len(typical.Fields) && !allReal(row.Fields[2:]))
}

// standsOut reports whether a row is a header above names: it has a word where all others have a number,
// or headings such as protein1 and protein2.
func (l *edgeLayout) standsOut(row textfile.Row, others []textfile.Row) bool {
	for column, heading := range row.Fields {
		if len(others) > 1 && len(heading) > 0 && !isReal(heading) &&
			!slices.ContainsFunc(others, func(other textfile.Row) bool { return !isReal(other.Field(column)) }) {
			return true
		}
	}
	first, second := columnName(row.Field(l.columns[0])), columnName(row.Field(l.columns[1]))
	for _, suffixes := range []string{"12", "ab"} {
		if stem, ok := strings.CutSuffix(first, suffixes[:1]); ok && len(stem) > 1 && second == stem+suffixes[1:] {
			return !strings.HasPrefix(columnName(others[0].Field(l.columns[0])), stem)
		}
	}
	return false
}

// recurs reports whether one of a row's first two fields is a vertex in the others.
func recurs(row textfile.Row, others []textfile.Row) bool {
	ends := func(row textfile.Row) [][]byte { return row.Fields[row.Indent():min(row.Indent()+2, len(row.Fields))] }
	for _, other := range others {
		for _, name := range ends(row) {
			if slices.ContainsFunc(ends(other), func(end []byte) bool { return bytes.Equal(end, name) }) {
				return true
			}
		}
	}
	return false
}

func allReal(fields [][]byte) bool {
	return !slices.ContainsFunc(fields, func(field []byte) bool { return !isReal(field) })
}

func isReal(field []byte) bool {
	_, _, ok := textfile.Real(field)
	return ok
}
