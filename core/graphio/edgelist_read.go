package graphio

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strconv"

	"golang.org/x/text/unicode/norm"

	"girg/core/graph"
	"girg/core/job"
	"girg/internal/mem"
	"girg/internal/steps"
	"girg/internal/textfile"
)

func readEdgeList(ctx context.Context, in *input) error {
	if settings, body := ownHeader(in.text()); settings != nil {
		return readOwnEdgeList(ctx, in, settings, body)
	}
	l := findEdgeLayout(in.text())
	if len(l.rows)+len(l.skipped) == 0 {
		return textfile.Errorf(0, "the file holds no edges in its first megabyte")
	}
	if in.detected && isRagged(l.rows) {
		return l.rows[0].Errorf("the rows from here on differ in length, as in a list of neighbours; give the format, edgelist or metis")
	}
	err := l.read(ctx, in, l.body)
	if named, ok := errors.AsType[nameError](err); ok {
		if l.mostlyNumeric() && textfile.IsMissing([]byte(named.name)) {
			return named
		}
		if err := l.readNames(ctx, in, nil); err != nil {
			return err
		}
		l.noteDoubts(in, named)
		return nil
	} else if err != nil {
		return err
	}
	if header, ok := parseKONECT(in.text()); ok {
		return header.renumber(ctx, in)
	}
	if in.detected && len(l.skipped) == 0 && len(l.rows[0].Fields) == 2 {
		if err := noteCountLine(ctx, in, l.rows[0]); err != nil {
			return err
		}
	}
	return in.renumber(ctx, nil)
}

// isRagged reports whether rows of whole numbers have more lengths than optional weights would explain.
func isRagged(rows []textfile.Row) bool {
	lengths := map[int]bool{}
	for _, row := range rows {
		if counts(row.Fields) == nil {
			return false
		}
		lengths[len(row.Fields)] = true
	}
	return len(lengths) > 3
}

func readOwnEdgeList(ctx context.Context, in *input, settings map[string]string, body textfile.Span) error {
	line := body.Line - 1
	if settings["version"] != strconv.Itoa(edgeListVersion) {
		return textfile.Errorf(line, "the edge list has version %q, but this release reads version %d", settings["version"], edgeListVersion)
	}
	n, err := strconv.ParseInt(settings["n"], 10, 64)
	if err != nil || n < 0 {
		return textfile.Errorf(line, "n is %q, but must be the number of vertices", settings["n"])
	}
	l := edgeLayout{body: body, verbatim: true}
	if settings["labels"] == "" {
		if err := in.declare(n, line); err != nil {
			return err
		}
		l = findEdgeLayout(l.body)
		l.low, l.high = 0, [2]int64{n - 1, n - 1}
		return l.read(ctx, in, l.body)
	}
	isolated, err := readIsolated(ctx, &l.body)
	if err != nil {
		return err
	}
	l.pairReader = anyPairs(textfile.Sniff(l.body).Separator, [2]int{0, 1})
	if settings["labels"] == "names" {
		return l.readNames(ctx, in, isolated)
	}
	numbers := make([]int64, len(isolated))
	for i, label := range isolated {
		if numbers[i], err = strconv.ParseInt(label, 10, 64); err != nil {
			return textfile.Errorf(body.Line+i, "the label %q is not a whole number", label)
		}
	}
	if err := l.read(ctx, in, l.body); err != nil {
		return err
	}
	return in.renumber(ctx, numbers)
}

// readIsolated takes the comments that name isolated vertices off the start of the text.
func readIsolated(ctx context.Context, text *textfile.Span) ([]string, error) {
	var labels interner[string]
	for ctx.Err() == nil {
		rest := *text
		quoted, found := bytes.CutPrefix(rest.CutLine(), []byte(isolatedMark))
		if !found {
			return labels.keys, nil
		}
		*text = rest
		label, err := strconv.Unquote(string(bytes.TrimRight(quoted, ",;")))
		if err != nil {
			return nil, textfile.Errorf(text.Line-1, "the label %s is not in quotes", textfile.Excerpt(quoted))
		}
		if err := labels.add(label, len(label)); err != nil {
			return nil, err
		}
	}
	return nil, ctx.Err()
}

// readNames numbers the vertices in the order of their first appearance, and then the isolated ones.
func (l *edgeLayout) readNames(ctx context.Context, in *input, isolated []string) error {
	var (
		names    interner[string]
		meter    steps.Meter
		filled   int
		hashtags []int // the first line and the number of comments that could be edges
	)
	vertex := func(name []byte) (int64, error) {
		if v, known := names.index[string(name)]; known {
			return v, nil
		}
		// macOS writes é as two characters, and other systems as one.
		if !l.verbatim {
			name = norm.NFC.Bytes(name)
		}
		if v, known := names.index[string(name)]; known {
			return v, nil
		}
		return int64(len(names.keys)), names.add(string(name), len(name))
	}
	lines := 1 + bytes.Count(l.body.Text, []byte{'\n'})
	mem.Free(in.raw.Edges.Int64)
	ends, err := mem.Make[int64](2 * min(lines, (len(l.body.Text)+1)/len("a b\n")))
	in.raw.Edges = graph.Edges{Int64: ends}
	scanner := textfile.Scanner{Span: l.body, Separator: l.separator}
	for err == nil && scanner.Scan() {
		if comment := scanner.Row.Comment; len(comment) > 1 && comment[1] != ' ' && bytes.IndexByte(comment, l.separator) > 1 {
			if hashtags == nil {
				hashtags = []int{scanner.Row.Start.Line, 0}
			}
			hashtags[1]++
		}
		var ids [2][]byte
		ids, err = l.fields(&scanner.Row)
		for end := 0; end < 2 && ids[0] != nil && err == nil; end++ {
			ends[filled], err = vertex(cellName(ids[end]))
			filled++
		}
		if scanner.Line%grain == 0 {
			job.Progress(ctx)(float64(scanner.Line-l.body.Line) / float64(lines))
		}
		if err == nil {
			err = meter.Add(ctx, 32)
		}
	}
	for _, name := range isolated {
		if err == nil {
			_, err = vertex([]byte(name))
		}
	}
	if err != nil {
		return err
	}
	if hashtags != nil {
		in.notef("passed over %s that start with # or %%, from line %d; put such names in quotes", counted(hashtags[1], "line"), hashtags[0])
	}
	in.raw.N, in.raw.Edges.Int64, in.raw.Labels.Names = len(names.keys), ends[:filled], names.keys
	return nil
}

// noteDoubts tells what had to be guessed in a list of names.
func (l *edgeLayout) noteDoubts(in *input, first nameError) {
	ends := in.raw.Edges.Int64
	switch {
	case l.mostlyNumeric():
		in.notef("the ids were read as names, because line %d has %q", first.line, first.name)
	case !l.headed && len(l.skipped) > 0:
		in.notef("line %d, %q, was taken as a title", l.skipped[0].Start.Line, l.skipped[0])
	case !l.headed && len(ends) > 4 && !slices.ContainsFunc(ends[2:], func(v int64) bool { return v < 2 }):
		in.notef("line %d, %q, was read as an edge; if it is a header, name the columns source and target", l.rows[0].Start.Line, l.rows[0])
	}
}
