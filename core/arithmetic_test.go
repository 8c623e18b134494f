package core_test

import (
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var (
	fused = regexp.MustCompile(`^FN?M(ADD|SUB)[DS]\t`)
	// Package math computes these with fused steps or with assembly, depending on the CPU.
	cpuDependent = regexp.MustCompile(`^CALL\tmath\.(?i:(arch)?(exp|log|pow|a?sin|a?cos|a?tan|cbrt|hypot|l?gamma|erf))`)
)

// unportableArithmetic compiles packages for arm64, where Go fuses x*y + z, and lists the places whose
// result may differ from that of another CPU. Estimates of memory may, as they decide no graph.
func unportableArithmetic(t *testing.T, packages ...string) (places []string) {
	build := exec.CommandContext(t.Context(), "go", append([]string{"build", "-trimpath=false", "-gcflags=-S"}, packages...)...)
	build.Env = append(os.Environ(), "GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0")
	assembly, err := build.CombinedOutput()
	require.NoError(t, err, "%.2000s", assembly)

	function := ""
	for line := range strings.Lines(string(assembly)) {
		if name, _, found := strings.Cut(line, " STEXT "); found {
			function = name
		}
		head, instruction, _ := strings.Cut(line, ")\t")
		_, place, _ := strings.Cut(head, "(")
		switch {
		case strings.HasPrefix(function, "girg/internal/mem."):
		case fused.MatchString(instruction) && !strings.Contains(sourceLine(t, place), "mem.Check"):
			places = append(places, place+": write float64(x*y) + z")
		// fmath.Log leaves infinities and NaN to package math.
		case cpuDependent.MatchString(instruction) && function != "girg/internal/fmath.Log":
			places = append(places, fmt.Sprintf("%s, in %s: use package fmath", place, function))
		}
	}
	return places
}

// sourceLine returns the text at file:line.
func sourceLine(t *testing.T, place string) string {
	file, number, _ := strings.Cut(place, ":")
	line, err := strconv.Atoi(number)
	require.NoError(t, err)
	text, err := os.ReadFile(file)
	require.NoError(t, err)
	return strings.Split(string(text), "\n")[line-1]
}

func TestArithmeticIsTheSameOnEveryCPU(t *testing.T) {
	if _, err := exec.LookPath("go"); err != nil {
		t.Skip("needs the go command, to compile for arm64")
	}
	const ours = "{{if .Module}}{{if .Module.Main}}{{.ImportPath}}{{end}}{{end}}"
	list, err := exec.CommandContext(t.Context(), "go", "list", "-deps", "-f", ours, "girg/core/fit", "girg/core/dynamic").Output()
	require.NoError(t, err)
	packages := strings.Fields(string(list))
	require.Subset(t, packages, []string{"girg/core", "girg/internal/fmath"})

	assert.Empty(t, unportableArithmetic(t, packages...))
	assert.Len(t, unportableArithmetic(t, "girg/core/testdata/careless"), 2, "the faults that are there on purpose")
}
