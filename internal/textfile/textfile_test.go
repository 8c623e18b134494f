package textfile

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"pgregory.net/rapid"

	"girg/core/fault"
)

func TestAppendIntEqualsStrconv(t *testing.T) {
	var got, want []byte
	check := func(value int) {
		got, want = AppendInt(got, value, ';'), append(strconv.AppendInt(want, int64(value), 10), ';')
	}
	for value := range 20_000 {
		check(value)
		check(value * 10_000)
	}
	for power := 1; power < 1e18; power *= 10 {
		check(10*power - 1)
		check(10 * power)
	}
	assert.True(t, bytes.Equal(want, got))
}

func TestAppendPairsEqualsFmt(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		largest := rapid.SampledFrom([]int64{9, 1e8 - 2, 1e8, 1e16 - 2}).Draw(t, "largest")
		values := slices.Repeat(rapid.SliceOf(rapid.Int64Range(0, largest)).Draw(t, "values"), 30)
		want := []byte("above\n")
		for pair := range slices.Chunk(values, 2) {
			want = fmt.Appendf(want, "%d,%d\n", pair[0]+1, pair[1]+1)
		}
		assert.Equal(t, string(want), string(AppendPairs([]byte("above\n"), values, 1, ',')))
	})
}

func TestDigitsEqualsStrconv(t *testing.T) {
	leading := regexp.MustCompile(`^\d*`)
	rapid.Check(t, func(t *rapid.T) {
		text := append([]byte(rapid.StringMatching(`\d{0,17}`).Draw(t, "digits")), rapid.SliceOfN(rapid.Byte(), 0, 9).Draw(t, "rest")...)
		digits := string(leading.Find(text))
		want, _ := strconv.ParseInt(digits, 10, 64)
		if len(digits) > 15 || strconv.FormatInt(want, 10) != digits {
			want, digits = 0, ""
		}
		value, length := Digits(text)
		assert.Equal(t, want, value)
		assert.Len(t, digits, length)
	})
}

func TestInteger(t *testing.T) {
	for text, want := range map[string]int64{
		"0": 0, "-5": -5, "+5": 5, "3.0": 3, "3,00": 3, "1e+05": 1e5, "1.200000000000000000e+01": 12, "9223372036854775807": 1<<63 - 1,
	} {
		got, ok := Integer([]byte(text))
		assert.True(t, ok, text)
		assert.Equal(t, want, got, text)
	}
	for _, text := range []string{"", "-", "007", "1.5", "1.000", "1e5", "0x10", "1e+30", "9223372036854775808", "12a"} {
		_, ok := Integer([]byte(text))
		assert.False(t, ok, text)
	}
}

func TestReal(t *testing.T) {
	for _, c := range []struct {
		text  string
		value float64
		mark  Mark
	}{
		{"12", 12, NoMark}, {"1e-3", 0.001, NoMark}, {"0.125", 0.125, Point}, {"-1,5", -1.5, Comma}, {"\u22121.5", -1.5, Point},
		{"1.234", 1.234, PointOrGroup}, {"1,234", 1.234, CommaOrGroup}, {"1,234.5", 1234.5, Point}, {"1.234,5", 1234.5, Comma},
		{"1\u00a0234,5", 1234.5, Comma}, {"1,234,567", 1234567, NoMark}, {"1,5E-05", 1.5e-5, Comma},
	} {
		value, mark, ok := Real([]byte(c.text))
		assert.Equal(t, []any{c.value, c.mark, true}, []any{value, mark, ok}, c.text)
	}
	for _, text := range []string{"", "nan", "inf", "1e999", "0x1p3", "1,2,3", "1 2", "1.2.3", "1_0", "about 1"} {
		_, _, ok := Real([]byte(text))
		assert.False(t, ok, text)
	}
}

func TestScannerReadsWhatEncodingCSVWrites(t *testing.T) {
	field := rapid.StringMatching(`[a"é,;]([a"é,; \n]{0,4}[a",;])?`)
	rapid.Check(t, func(t *rapid.T) {
		want := rapid.SliceOfN(rapid.SliceOfN(field, 1, 4), 1, 4).Draw(t, "rows")
		var text bytes.Buffer
		writer := csv.NewWriter(&text)
		writer.Comma = rapid.SampledFrom([]rune{',', ';', '\t'}).Draw(t, "separator")
		require.NoError(t, writer.WriteAll(want))
		var got [][]string
		scanner := Scanner{Span: Span{text.Bytes(), 1}, Separator: byte(writer.Comma)}
		for scanner.Scan() {
			got = append(got, strings.Split(string(bytes.Join(scanner.Row.Fields, []byte("|"))), "|"))
		}
		assert.Equal(t, want, got)
		assert.Equal(t, 1+bytes.Count(text.Bytes(), newline), scanner.Line)
	})
}

func TestBlocksKeepQuotedLinesTogether(t *testing.T) {
	row := "1,2,\"" + strings.Repeat("line\n", 50) + "\"\n"
	blocks, err := Span{[]byte(strings.Repeat(row, 5*blockSize/len(row))), 1}.Blocks(t.Context())
	require.NoError(t, err)
	line := 1
	for _, block := range blocks {
		assert.True(t, bytes.HasPrefix(block.Text, []byte(row)))
		assert.Equal(t, line, block.Line)
		line += bytes.Count(block.Text, newline)
	}
}

func TestLoadFromPipesAndDevices(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	require.NoError(t, syscall.Mkfifo(path, 0o600))
	ctx, cancel := context.WithTimeout(t.Context(), 30*time.Millisecond)
	defer cancel()
	_, err := Load(ctx, path)
	assert.ErrorIs(t, err, context.DeadlineExceeded, "nobody writes")

	go func() { _ = os.WriteFile(path, []byte("0 1\n"), 0) }()
	data, err := Load(t.Context(), path)
	require.NoError(t, err)
	assert.Equal(t, "0 1\n", string(data))

	_, err = Load(t.Context(), "/dev/zero")
	assert.ErrorIs(t, err, fault.ErrFormat)
}
