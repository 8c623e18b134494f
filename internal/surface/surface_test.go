// Package surface pins the public Go and C interfaces, because whatever ships stays supported. After a
// deliberate change, run: go test ./internal/surface -update
package surface

import (
	"flag"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

var update = flag.Bool("update", false, "rewrite the lists in testdata")

const root = "../.."

func TestGoSurface(t *testing.T) {
	var lines []string
	require.NoError(t, fs.WalkDir(os.DirFS(root), "core", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case entry.Name() == "internal" || entry.Name() == "testdata":
			return fs.SkipDir
		case strings.HasSuffix(path, ".go") && !strings.HasSuffix(path, "_test.go"):
			for _, declaration := range exportedDeclarations(t, filepath.Join(root, path)) {
				lines = append(lines, filepath.Dir(path)+": "+declaration)
			}
		}
		return nil
	}))
	slices.Sort(lines)
	compare(t, "testdata/go.txt", lines)
}

func TestCSurface(t *testing.T) {
	header, err := os.ReadFile(filepath.Join(root, "include/girg.h"))
	require.NoError(t, err)
	ignored := regexp.MustCompile(`(?s)/\*.*?\*/|#ifdef __cplusplus.*?#endif|#[^\n]*`)
	var lines []string
	for declaration := range strings.SplitSeq(ignored.ReplaceAllString(string(header), ""), ";") {
		if line := oneLine(declaration); line != "" {
			lines = append(lines, line)
		}
	}
	compare(t, "testdata/c.txt", lines)
}

func exportedDeclarations(t *testing.T, path string) (lines []string) {
	file, err := parser.ParseFile(token.NewFileSet(), path, nil, parser.SkipObjectResolution)
	require.NoError(t, err)
	ast.FileExports(file)
	add := func(keyword string, node ast.Node) {
		var text strings.Builder
		require.NoError(t, format.Node(&text, token.NewFileSet(), node))
		source := regexp.MustCompile(`//.*`).ReplaceAllString(text.String(), "") // "has unexported fields"
		source = regexp.MustCompile(`([^{\s])\s*\n\t`).ReplaceAllString(source, "$1; ")
		lines = append(lines, oneLine(keyword+" "+source))
	}
	for _, declaration := range file.Decls {
		switch declaration := declaration.(type) {
		case *ast.FuncDecl:
			if declaration.Recv == nil || isExported(declaration.Recv.List[0].Type) {
				declaration.Body = nil
				add("", declaration)
			}
		case *ast.GenDecl:
			for _, spec := range declaration.Specs {
				if declaration.Tok != token.IMPORT {
					add(declaration.Tok.String(), spec)
				}
			}
		}
	}
	return lines
}

// isExported looks at the first name in a receiver's type, which comes before any type parameter.
func isExported(receiver ast.Expr) bool {
	for node := range ast.Preorder(receiver) {
		if name, ok := node.(*ast.Ident); ok {
			return name.IsExported()
		}
	}
	return false
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }

func compare(t *testing.T, golden string, lines []string) {
	actual := strings.Join(lines, "\n") + "\n"
	if *update {
		require.NoError(t, os.WriteFile(golden, []byte(actual), 0o644))
	}
	expected, err := os.ReadFile(golden)
	require.NoError(t, err)
	assert.Equal(t, string(expected), actual, "if the change is meant, run: go test ./internal/surface -update")
}
