package graphio

import (
	"strconv"
	"strings"

	"girg/core/graph"
)

func hasLabels(labels graph.Labels) bool { return len(labels.Names)+len(labels.Numbers) > 0 }

func labelText(labels graph.Labels, v int) string {
	if labels.Names != nil {
		return labels.Names[v]
	}
	return strconv.FormatInt(labels.Numbers[v], 10)
}

// appendLabelCell appends a label as a field of a table. A name is quoted, and one that a spreadsheet
// would run as a formula gets the apostrophe that marks it as text.
func appendLabelCell(buffer []byte, labels graph.Labels, v int) []byte {
	if labels.Names == nil {
		return strconv.AppendInt(buffer, labels.Numbers[v], 10)
	}
	name := labels.Names[v]
	if buffer = append(buffer, '"'); isFormula(name) {
		buffer = append(buffer, '\'')
	}
	return append(append(buffer, strings.ReplaceAll(name, `"`, `""`)...), '"')
}

// cellName undoes the apostrophe of appendLabelCell.
func cellName(field []byte) []byte {
	if len(field) > 0 && field[0] == '\'' && isFormula(string(field)) {
		return field[1:]
	}
	return field
}

// isFormula looks past apostrophes, so that adding one can always be undone.
func isFormula(name string) bool {
	name = strings.TrimLeft(name, "' ")
	return name != "" && strings.IndexByte("=+-@\t\r", name[0]) >= 0
}
