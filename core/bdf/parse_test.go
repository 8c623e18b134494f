package bdf_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"girg/core/bdf"
	"girg/core/fault"
)

func TestSpellingsOfOneFunctionAreEqual(t *testing.T) {
	for want, spellings := range map[string][]string{
		"0":                         {" 0 ", "min(0)", "Max(min(00))"},
		"max(0, 1, 2)":              {"max(0,max(1,2))", "min(max(2, 1, 0))", "max(min(max(1, 2)), 0)"},
		"min(0, max(1, 2))":         {"MIN\t(\n0 ,mAx ( 2,1 ) )", "min(max(1, 2), max(0))", "max(min(0, max(1, 2)))"},
		"min(max(0, 3), max(1, 2))": {"min(max(2, 1), max(3, 0))"},
	} {
		for _, spelling := range spellings {
			assert.Equal(t, parse(t, want), parse(t, spelling), spelling)
			assert.Equal(t, want, parse(t, spelling).String())
		}
	}
}

func TestErrorsPointAtTheOffendingCharacter(t *testing.T) {
	for _, c := range []struct{ before, from, reason string }{
		{"", "", "found the end"},
		{"", "sum(0, 1)", `found "s"`},
		{"min", "", `expected "("`},
		{"min(", ")", `found ")"`},
		{"min(0,", ")", `found ")"`},
		{"min(0, 1", "", `expected "," or ")", found the end`},
		{"min(0 ", "1)", `found "1"`},
		{"min(0, ", "-1)", `found "-"`},
		{"min(0, 1", ".5)", `found "."`},
		{"min(0, 1)", ")", "expected the end"},
		{"min(0,\u00a0", "é)", `found "é"`},
		{"min(0,\n", "\x00)", `found "\x00"`},
		{"min(0, max(1, ", "0))", "coordinate 0 is repeated"},
		{"min(0, ", "3, 1)", "coordinate 2 is missing"},
		{"", "1", "coordinate 0 is missing"},
		{"min(" + span(0, 32) + ", ", "32)", "at most 32 coordinates"},
		{"min(0, ", strings.Repeat("9", 1000) + ")", "at most 32 coordinates"},
		{strings.Repeat("min(", 64), strings.Repeat("min(", 1e6), "levels of nesting"},
	} {
		_, err := bdf.Parse(c.before + c.from)
		require.ErrorIs(t, err, fault.ErrInvalid)
		require.Less(t, len(err.Error()), 400)
		assert.ErrorContains(t, err, c.reason)
		assert.ErrorContains(t, err, fmt.Sprintf("at character %d of", len([]rune(c.before))+1))
		lines := strings.Split(err.Error(), "\n")
		require.Len(t, lines, 3)
		pointedAt := string([]rune(lines[1])[strings.Index(lines[2], "^"):])
		assert.True(t, strings.HasPrefix(strings.ReplaceAll(c.from, "\x00", " "), strings.TrimSuffix(pointedAt, "...")), err)
		assert.Equal(t, c.from == "", pointedAt == "", err)
	}
}

func TestLongShorteningsAreRefused(t *testing.T) {
	for expression, terms := range map[string]int{
		"max(" + groups("min", 2, 0, 18) + ")":              512,
		"max(" + groups("min", 3, 0, 30) + ", min(30, 31))": 118098,
	} {
		_, err := bdf.Parse(expression)
		assert.ErrorIs(t, err, fault.ErrInvalid)
		assert.ErrorContains(t, err, fmt.Sprintf("%d terms after shortening, and at most 256", terms))
	}
}

func FuzzParse(f *testing.F) {
	for _, seed := range []string{
		"0", "min(0, 1)", "MAX(min(max(0,1),2), min(3,4))", "min(0, 0", "max(1,\xff)",
		"max(" + groups("min", 3, 0, 12) + ", min(12, " + groups("max", 2, 13, 21) + "))",
	} {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, expression string) {
		function, err := bdf.Parse(expression)
		if err != nil {
			require.ErrorIs(t, err, fault.ErrInvalid)
			return
		}
		requireConsistent(t, function)
	})
}
