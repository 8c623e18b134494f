package bdf

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"girg/internal/failure"
)

// maxNesting bounds the recursion. Only calls with a single argument can nest deeper than MaxDim.
const maxNesting = 2 * MaxDim

// Parse reads an expression of the grammar
//
//	function = coordinate | ("min" | "max") "(" function {"," function} ")"
//
// in which each coordinate from 0 to the highest occurs exactly once. Spaces and letter case are free. An
// error is a fault.ErrInvalid that points at the offending character.
func Parse(expression string) (*Function, error) {
	p := parser{text: expression}
	root := &node{isMax: true}
	if err := p.argument(root, 0); err != nil {
		return nil, err
	}
	if p.skipSpaces(); p.at < len(p.text) {
		return nil, p.unexpected("the end")
	}
	dim := bits.Len32(uint32(p.seen))
	if p.seen.size() < dim {
		return nil, p.errorAt(p.highestAt, "coordinate %d is missing, and each from 0 to %d must occur once",
			bits.TrailingZeros32(^uint32(p.seen)), dim-1)
	}
	if len(root.coordinates) == 0 && len(root.children) == 1 {
		root = root.children[0]
	}
	f := &Function{root: root, dim: dim, shortened: shorten(root)}
	if len(f.shortened) > MaxTerms {
		return nil, failure.Invalidf("distance %q has %d terms after shortening, and at most %d are allowed",
			f, len(f.shortened), MaxTerms)
	}
	return f, nil
}

type parser struct {
	text      string
	at        int // the next byte
	seen      term
	highestAt int // where the highest coordinate stands
}

// argument reads one function and adds it to the arguments of parent.
func (p *parser) argument(parent *node, nesting int) error {
	p.skipSpaces()
	start := p.at
	if digits := p.take(func(r rune) bool { return '0' <= r && r <= '9' }); digits != "" {
		return p.coordinate(parent, digits, start)
	}
	name := strings.ToLower(p.take(func(r rune) bool { return r < utf8.RuneSelf && unicode.IsLetter(r) }))
	if name != "min" && name != "max" {
		p.at = start
		return p.unexpected(`"min", "max" or the number of a coordinate`)
	}
	if nesting == maxNesting {
		return p.errorAt(start, "at most %d levels of nesting are allowed", maxNesting)
	}
	if !p.accept('(') {
		return p.unexpected(`"("`)
	}
	call := &node{isMax: name == "max"}
	for more := true; more; more = p.accept(',') {
		if err := p.argument(call, nesting+1); err != nil {
			return err
		}
	}
	if !p.accept(')') {
		return p.unexpected(`"," or ")"`)
	}
	parent.adopt(call)
	return nil
}

func (p *parser) coordinate(parent *node, digits string, start int) error {
	coordinate, err := strconv.Atoi(digits)
	if err != nil || coordinate >= MaxDim {
		return p.errorAt(start, "at most %d coordinates are allowed, numbered 0 to %d", MaxDim, MaxDim-1)
	}
	bit := term(1) << coordinate
	if p.seen.contains(bit) {
		return p.errorAt(start, "coordinate %d is repeated, and each must occur once", coordinate)
	}
	if bit > p.seen {
		p.highestAt = start
	}
	p.seen |= bit
	parent.adopt(&node{coordinates: []int{coordinate}})
	return nil
}

// adopt adds an argument, and dissolves it if it is of the same kind or has one argument itself.
func (n *node) adopt(argument *node) {
	switch {
	case len(argument.coordinates) == 0 && len(argument.children) == 1:
		n.adopt(argument.children[0])
	case argument.isMax == n.isMax, len(argument.coordinates) == 1 && len(argument.children) == 0:
		n.coordinates = append(n.coordinates, argument.coordinates...)
		n.children = append(n.children, argument.children...)
	default:
		n.children = append(n.children, argument)
	}
	slices.Sort(n.coordinates)
	slices.SortFunc(n.children, func(a, b *node) int { return a.lowest() - b.lowest() })
}

func (n *node) lowest() int {
	least := func(a, b int) int { return min(a, b) }
	return fold(n, func(coordinate int) int { return coordinate }, least, least)
}

// take consumes the longest run of characters that match.
func (p *parser) take(matches func(rune) bool) string {
	start := p.at
	p.at = len(p.text) - len(strings.TrimLeftFunc(p.text[start:], matches))
	return p.text[start:p.at]
}

func (p *parser) skipSpaces() { p.take(unicode.IsSpace) }

func (p *parser) accept(symbol byte) bool {
	if p.skipSpaces(); p.at == len(p.text) || p.text[p.at] != symbol {
		return false
	}
	p.at++
	return true
}

func (p *parser) unexpected(expected string) error {
	found := "the end"
	if r, size := utf8.DecodeRuneInString(p.text[p.at:]); size > 0 {
		found = strconv.Quote(string(r))
	}
	return p.errorAt(p.at, "expected %s, found %s", expected, found)
}

// errorAt shows the text around a byte offset, with a caret beneath that character.
func (p *parser) errorAt(offset int, format string, args ...any) error {
	const shownBytes = 60 // on each side
	before, after := p.text[:offset], p.text[offset:]
	column := utf8.RuneCountInString(before) + 1
	if len(before) > shownBytes {
		before = "..." + before[len(before)-shownBytes:]
	}
	if len(after) > shownBytes {
		after = after[:shownBytes] + "..."
	}
	return failure.Invalidf("distance: %s, at character %d of\n  %s%s\n  %*s", fmt.Sprintf(format, args...), column,
		printable(before), printable(after), utf8.RuneCountInString(before)+1, "^")
}

// printable replaces each character that would break the line or its alignment with a space.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsPrint(r) {
			return r
		}
		return ' '
	}, text)
}
