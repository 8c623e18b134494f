package main

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"girg/core"
)

// optional is a flag whose target stays nil unless it is given.
type optional[T any] struct {
	target **T
	kind   string
	parse  func(string) (T, error)
}

func (o optional[T]) Type() string { return o.kind }

func (o optional[T]) String() string {
	if *o.target == nil {
		return ""
	}
	return fmt.Sprint(**o.target)
}

func (o optional[T]) Set(text string) error {
	value, err := o.parse(text)
	*o.target = &value
	return err
}

func intFlag(target **int) pflag.Value       { return optional[int]{target, "int", parseInt} }
func floatFlag(target **float64) pflag.Value { return optional[float64]{target, "float", parseFloat} }
func seedFlag(target **uint64) pflag.Value   { return optional[uint64]{target, "int", parseSeed} }
func shardFlag(target **core.Shard) pflag.Value {
	return optional[core.Shard]{target, "I/N", parseShard}
}

// valueOr returns a flag's value, or the default if it was not given.
func valueOr[T any](given *T, fallback T) T {
	if given == nil {
		return fallback
	}
	return *given
}

// seedOrFresh draws a seed below 2^53, which survives any JSON reader and any spreadsheet's float.
func seedOrFresh(given *uint64) uint64 { return valueOr(given, rand.Uint64N(1<<53)) }

var decimal = regexp.MustCompile(`^[+-]?(\d+(_\d+)*\.?\d*|\.\d+)([eE][+-]?\d{1,3})?$`)

// parseWhole takes 1000000, 1_000_000, 1e6 and 2.5e6 exactly. It returns nil for any other text.
func parseWhole(text string) *big.Int {
	if !decimal.MatchString(text) {
		return nil
	}
	if number, ok := new(big.Rat).SetString(strings.ReplaceAll(text, "_", "")); ok && number.IsInt() {
		return number.Num()
	}
	return nil
}

func parseInt(text string) (int, error) {
	if number := parseWhole(text); number != nil && number.IsInt64() {
		return int(number.Int64()), nil
	}
	return 0, errors.New("it must be a whole number below 2^63, such as 1000 or 1e6")
}

func parseSeed(text string) (uint64, error) {
	if number := parseWhole(text); number != nil && number.IsUint64() {
		return number.Uint64(), nil
	}
	return 0, errors.New("it must be a whole number from 0 to 2^64 - 1")
}

func parseFloat(text string) (float64, error) {
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		return 0, errors.New("it must be a number, such as 2.5 or 1e-3")
	}
	return value, nil
}

func parseShard(text string) (core.Shard, error) {
	indexText, countText, _ := strings.Cut(text, "/")
	index, indexErr := parseInt(indexText)
	count, countErr := parseInt(countText)
	if indexErr != nil || countErr != nil || index < 0 || index >= count {
		return core.Shard{}, errors.New("it must be INDEX/COUNT with 0 <= INDEX < COUNT, such as 3/64")
	}
	return core.Shard{Index: index, Count: count}, nil
}

// choiceFlag adds a flag whose usual values the shell can complete.
func choiceFlag[T ~string](command *cobra.Command, target *T, name, usage string, choices ...string) {
	command.Flags().Var(choice[T]{target}, name, usage)
	_ = command.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(choices, cobra.ShellCompDirectiveNoFileComp))
}

// choice is a flag that refuses the empty text of an unset shell variable, which would mean the default.
type choice[T ~string] struct{ target *T }

func (c choice[T]) Type() string   { return "string" }
func (c choice[T]) String() string { return string(*c.target) }

func (c choice[T]) Set(text string) error {
	if text == "" {
		return errors.New("it must not be empty")
	}
	*c.target = T(text)
	return nil
}

// fileFlag adds a flag that names a file.
func fileFlag(command *cobra.Command, target *string, name, shorthand, usage string) {
	command.Flags().VarP(choice[string]{target}, name, shorthand, usage)
}
