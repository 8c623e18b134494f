package graphio

import (
	"bytes"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"girg/internal/textfile"
)

// maxColumns bounds the dimension of positions in a file.
const maxColumns = 1024

// The roles of columns, by the headings that columnName gives.
var vertexHeadings = map[string]string{
	"id": "id", "nodeid": "id", "vertexid": "id", "node": "id", "vertex": "id", "index": "id",
	"name": "label", "label": "label", "nodename": "label", "vertexname": "label",
	"weight": "weight", "weights": "weight", "w": "weight",
	"radius": "radius", "radii": "radius", "r": "radius", "radialcoordinate": "radius",
	"angle": "angle", "angles": "angle", "theta": "angle", "phi": "angle", "θ": "angle", "φ": "angle", "angularcoordinate": "angle",
	"x": "x0", "y": "x1", "z": "x2", "pos": "x0", "position": "x0", "positions": "x0",
}

// arrayRoles gives the first column of each array.
var arrayRoles = map[string]string{"weights": "weight", "positions": "x0", "radii": "radius", "angles": "angle"}

var (
	axisHeading   = regexp.MustCompile(`^(?:x|pos|positions?|coord)(\d{1,3})$`)
	degreeHeading = regexp.MustCompile(`(?i)[\s_(\[]+(in )?(deg|degrees?|°)[)\]]?$`)
)

// vertexLayout says where the coordinates stand in a table.
type vertexLayout struct {
	separator byte
	body      textfile.Span
	header    [][]byte       // nil without one
	width     int            // the most fields a row
	columns   map[string]int // by role: id, label, weight, radius, angle, x0, x1 ...
	angleUnit float64
}

func (l *vertexLayout) has(role string) bool {
	_, found := l.columns[role]
	return found
}

func (l *vertexLayout) dim() (dim int) {
	for l.has("x" + strconv.Itoa(dim)) {
		dim++
	}
	return dim
}

// readHeadings finds the roles of a row's fields. The error is for headings that contradict each other.
func (l *vertexLayout) readHeadings(row textfile.Row) (err error) {
	l.columns, l.header, l.width, l.angleUnit = map[string]int{}, row.Fields, len(row.Fields), 1
	axes := map[int]int{}
	for i, heading := range row.Fields {
		unitless := degreeHeading.ReplaceAll(heading[:min(len(heading), 100)], nil)
		name := columnName(unitless)
		role := vertexHeadings[name]
		if match := axisHeading.FindStringSubmatch(name); match != nil {
			axis, _ := strconv.Atoi(match[1])
			role = "x" + strconv.Itoa(axis)
		}
		if role == "" || ((role == "id" || role == "label") && l.has(role)) {
			continue
		}
		if l.has(role) {
			err = row.Errorf("the columns %q and %q both give %s", row.Fields[l.columns[role]], heading, role)
		}
		if l.columns[role] = i; role == "angle" && len(unitless) < len(heading) {
			l.angleUnit = math.Pi / 180
		}
		if axis, notAxis := strconv.Atoi(strings.TrimPrefix(role, "x")); notAxis == nil {
			axes[axis] = i
		}
	}
	// The axes may count from 0 or from 1.
	order := slices.Sorted(maps.Keys(axes))
	for rank, axis := range order {
		if order[0] > 1 || axis != order[0]+rank {
			err = row.Errorf("the coordinate before %q is missing", row.Fields[axes[axis]])
			break
		}
		delete(l.columns, "x"+strconv.Itoa(axis))
		l.columns["x"+strconv.Itoa(rank)] = axes[axis]
	}
	return err
}

// findHeader looks for a row, or the last comment, that names coordinates or consists of known headings.
func (l *vertexLayout) findHeader(sample textfile.Sample) (found bool, err error) {
	rows := sample.Rows
	try := func(row textfile.Row, body []textfile.Row) bool {
		err = l.readHeadings(row)
		coordinates := slices.DeleteFunc(slices.Collect(maps.Keys(l.columns)), func(role string) bool { return role == "id" || role == "label" })
		if len(l.columns) == 0 || isEndHeader(row) || (len(coordinates) == 0 && len(l.columns) < len(row.Fields)) {
			return false
		}
		if len(body) > 0 && body[0].IsUnderline() {
			if l.has("angle") && degreeHeading.Match(body[0].Field(l.columns["angle"])) {
				l.angleUnit = math.Pi / 180
			}
			body = body[1:]
		}
		if len(body) == 0 {
			return true
		}
		l.body = body[0].Start
		// A title may have such a word too, but has no numbers right below it.
		return slices.ContainsFunc(body[0].Fields, isReal) && (len(coordinates) == 0 || len(row.Fields) > 1 || len(body[0].Fields) <= 2)
	}
	for i, row := range rows[:min(len(rows), maxTitleRows)] {
		if l.body = (textfile.Span{}); try(row, rows[i+1:]) {
			return true, err
		}
		if slices.ContainsFunc(row.Fields, isReal) && i+1 < len(rows) && len(row.Fields) == len(rows[i+1].Fields) && len(row.Fields) > 1 &&
			isReal(row.Fields[len(row.Fields)-1]) {
			break // the data have begun
		}
	}
	if sample.Comment != nil && len(rows) > 0 {
		comment := textfile.Span{Text: bytes.TrimLeft(sample.Comment, "#% "), Line: rows[0].Start.Line - 1}
		for _, separator := range []byte{l.separator, textfile.Blanks} {
			scanner := textfile.Scanner{Span: comment, Separator: separator}
			if scanner.Scan() && len(scanner.Row.Fields) == len(rows[0].Fields) && try(scanner.Row, rows) {
				return true, err
			}
		}
	}
	return false, nil
}

// findHeaderless takes rows of "name radius angle" or "radius angle", perhaps below a title.
func (l *vertexLayout) findHeaderless(rows []textfile.Row) (body []textfile.Row) {
	if len(rows) == 0 {
		return nil
	}
	typical := textfile.Typical(rows)
	l.header, l.width, l.angleUnit = nil, len(typical.Fields), 1
	l.columns = map[string]int{"radius": l.width - 2, "angle": l.width - 1}
	if used := l.width - typical.Indent(); used == 3 {
		l.columns["label"] = l.width - 3
	} else if used != 2 {
		return nil
	}
	for i, row := range rows[:min(len(rows), maxTitleRows)] {
		if len(row.Fields) == l.width && (isReal(row.Fields[l.width-2]) || isReal(row.Fields[l.width-1])) {
			l.body = row.Start
			return rows[i:]
		}
		if len(row.Fields) == l.width && l.separator != textfile.Blanks { // headings that mean something else
			break
		}
	}
	return nil
}

// findBare takes rows that hold the numbers of one array and nothing else.
func (l *vertexLayout) findBare(rows []textfile.Row, array string) bool {
	first := rows[0]
	if array == "" || !allReal(first.Fields) {
		return false
	}
	l.header, l.body, l.width, l.angleUnit = nil, first.Start, len(first.Fields), 1
	l.columns = map[string]int{arrayRoles[array]: 0}
	for axis := 1; axis < l.width && array == "positions"; axis++ {
		l.columns["x"+strconv.Itoa(axis)] = axis
	}
	return len(l.columns) == l.width
}

// findVertexLayout takes a bare table for the given array, unless that is empty.
func findVertexLayout(text textfile.Span, array string) (*vertexLayout, error) {
	sample := textfile.Sniff(text)
	l := &vertexLayout{separator: sample.Separator}
	if found, err := l.findHeader(sample); found {
		return l, err
	}
	if len(sample.Rows) == 0 {
		return nil, textfile.Errorf(0, "the file holds no vertices in its first megabyte")
	}
	if !l.findBare(sample.Rows, array) && l.findHeaderless(sample.Rows) == nil {
		return nil, sample.Rows[0].Errorf(`a vertex table needs a header with the columns radius and angle, or weight and x0, x1 ..., `+
			`or else rows of "name radius angle", but this line is %q`, sample.Rows[0])
	}
	return l, nil
}

// looksLikeVertices tells a vertex table from an edge list, which may have a column of weights too.
func looksLikeVertices(text textfile.Span) bool {
	if isOwnEdgeList(text) {
		return false
	}
	sample := textfile.Sniff(text)
	l := &vertexLayout{separator: sample.Separator}
	if found, _ := l.findHeader(sample); found {
		// "node1 node2 weight" and "x y" above whole numbers are edges.
		onlyWeights := !l.has("radius") && !l.has("angle") && l.dim() == 0
		if onlyWeights {
			return len(l.columns) == len(l.header)
		}
		return l.has("radius") && l.has("angle") || l.has("id") || l.has("label") || l.hasFractions(textfile.Sniff(l.body).Rows, "x0", "radius", "angle")
	}
	rows := l.findHeaderless(sample.Rows)
	for _, row := range rows {
		// Ids such as 0704.0001 are no radii, nor are they angles.
		if angle, _, _ := textfile.Real(row.Field(l.columns["angle"])); math.Abs(angle) > 7 {
			return false
		}
	}
	return l.hasFractions(rows, "radius")
}

// hasFractions reports whether some row has a number that is not whole in a column with one of the roles.
func (l *vertexLayout) hasFractions(rows []textfile.Row, roles ...string) bool {
	for _, role := range roles {
		for _, row := range rows {
			if value, _, ok := textfile.Real(row.Field(l.columns[role])); ok && l.has(role) && value != math.Trunc(value) {
				return true
			}
		}
	}
	return false
}
