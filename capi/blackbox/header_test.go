package blackbox

import (
	"bytes"
	"debug/elf"
	"maps"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// header is what girg.h declares.
type header struct {
	functions map[string]prototype
	constants map[string]int
	handles   []string // type names, such as "girg_job"
}

type prototype struct {
	name, result string
	parameters   []parameter
}

// parameter has its type without spaces before the stars, as in "const char*".
type parameter struct{ name, cType string }

func parseHeader(path string) (header, error) {
	source, err := os.ReadFile(path)
	text := regexp.MustCompile(`(?s)/\*.*?\*/`).ReplaceAllString(string(source), "")
	all := func(pattern string) [][]string { return regexp.MustCompile(pattern).FindAllStringSubmatch(text, -1) }
	h := header{functions: map[string]prototype{}, constants: map[string]int{}}
	for _, match := range all(`(GIRG_\w+) = (\d+)`) {
		h.constants[match[1]], _ = strconv.Atoi(match[2])
	}
	for _, match := range all(`typedef struct (\w+)`) {
		h.handles = append(h.handles, match[1])
	}
	for _, match := range all(`(?m)^([\w ]+?) (\*?)(girg_\w+)\(([^)]*)\);`) {
		function := prototype{name: match[3], result: match[1] + match[2]}
		for _, p := range regexp.MustCompile(`(\w[\w ]*) (\**)(\w+)`).FindAllStringSubmatch(match[4], -1) {
			function.parameters = append(function.parameters, parameter{name: p[3], cType: p[1] + p[2]})
		}
		h.functions[function.name] = function
	}
	return h, err
}

// fallible returns the functions that give a status, by name.
func (h header) fallible() (functions []prototype) {
	for _, name := range slices.Sorted(maps.Keys(h.functions)) {
		if h.functions[name].result == "girg_status" {
			functions = append(functions, h.functions[name])
		}
	}
	return functions
}

func (p parameter) isPointer() bool { return strings.HasSuffix(p.cType, "*") }

func (p parameter) isHandle() bool {
	return slices.Contains(api.handles, strings.TrimSuffix(p.cType, "*"))
}

// isOwnedOutput tells whether the parameter receives a handle or a string that the caller must free.
func (p parameter) isOwnedOutput() bool {
	return p.cType == "char**" || slices.Contains(api.handles, strings.TrimSuffix(p.cType, "**"))
}

func TestTheLibraryExportsTheHeaderAndNothingElse(t *testing.T) {
	file, err := elf.Open(libraryPath())
	require.NoError(t, err)
	defer file.Close()
	symbols, err := file.DynamicSymbols()
	require.NoError(t, err)
	var exported []string
	for _, symbol := range symbols {
		if symbol.Section != elf.SHN_UNDEF && elf.ST_BIND(symbol.Info) != elf.STB_LOCAL {
			exported = append(exported, symbol.Name)
		}
	}
	assert.ElementsMatch(t, slices.Collect(maps.Keys(api.functions)), exported)

	soname, err := file.DynString(elf.DT_SONAME)
	require.NoError(t, err)
	assert.Equal(t, []string{"libgirg.so.0"}, soname)
}

func TestTheHeaderIsASCIIAndFreeOfGoTypes(t *testing.T) {
	source, err := os.ReadFile(prefix + "/include/girg.h")
	require.NoError(t, err)
	assert.False(t, bytes.ContainsFunc(source, func(r rune) bool { return r > 127 }))
	assert.NotRegexp(t, `\bGo[A-Z]|_cgo`, string(source))
}
