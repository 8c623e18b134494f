package main

import (
	"bufio"
	"bytes"
	"math/rand/v2"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestWrongCallsAndFailures(t *testing.T) {
	files := map[string]string{"g": "0 1\n1 2\n", "named": "a b\n", "broken": "0 1\n2\n", "old": "old", "x": "x,y\n0.5,0.5\n"}
	inDirectory(t, files)
	const generate = "generate -o old -n 100 "
	for status, calls := range map[int]map[string]string{
		exitWrongCall: {
			"": "Usage", "genrate": "generate", "generate -o old": "n is missing", "generate 100": "the call must be",
			generate + "--alpha 2": "unknown flag", generate + "-n 1.5": "whole number", generate + "-n 1e30": "whole number",
			generate + "-n -1": "-1", generate + "-n 1e15": "n ", generate + "--avg-degree nan": "avg_degree",
			generate + "--avg-degree 100": "avg_degree", generate + "--avg-degree 3 --constant 1": "constant",
			generate + "--ple 1": "ple", generate + "-T inf": "temperature", generate + "--dim 0": "dim", generate + "--ple 2,5": "a number",
			generate + "--model hrg --dim 2": "dim", generate + "--model er": "er", generate + "--model=": "empty",
			generate + "--distance min(0": "distance", generate + "--seed -1": "2^64", generate + "--seed 18446744073709551616": "2^64",
			generate + "--threads 0": "at least 1", generate + "--shard 0/2": "needs --seed", generate + "--seed 1 --shard 2/2": "INDEX/COUNT",
			generate + "--seed 1 --shard 0/2 --format metis": "whole graph", generate + "--format xls": "must be one of",
			generate + "-o g.xls": "unknown extension", generate + "--output=": "empty", generate + "--vertices ./old": "a file of its own",
			generate + "--vertices v.hyp": "only --model hrg", generate + "--vertices v.npy": "must be a text file",
			"generate -o old --positions x --dim 3": "dimension 2", generate + "--positions x": "100",
			"stats": "the call must be", "stats g --format dot": "only be written", "convert g old -o old": "given twice",
			"convert g old --vertices v.hyp": "no radii", "path g 0": "the call must be", "path g 0 1 2": "the call must be",
			"path g 0 3": "n = 3", "path named a c": `label "c"`, "path g 0 1 --strategy best": "strategy",
			"fit g --scale 0": "scale", "fit g --dim 0": "dim",
		},
		exitFailure: {
			"stats absent": "no such file", "stats .": "is a directory", "convert broken old": "broken: line 2", "compress broken old": "line 2",
			generate + "-o absent/g": "absent/g: no such file", generate + "--vertices absent/v": "absent/v: no such file",
			generate + "--from-vertices named": "needs a header", generate + "-n 1e12 --format metis": "memory",
		},
	} {
		for line, message := range calls {
			result := call(t, line)
			assert.Equal(t, status, result.status, "%s: %s", line, result.stderr)
			assert.Contains(t, result.stderr, message, line)
			assert.Empty(t, result.stdout, line)
			require.Equal(t, "old", contents(t, "old"), line)
		}
	}
	entries, err := os.ReadDir(".")
	require.NoError(t, err)
	assert.Len(t, entries, len(files))
}

func TestAnyValuesGiveAGraphOrAClearError(t *testing.T) {
	inDirectory(t, nil)
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(words string) string {
		list := strings.Fields(words)
		return list[random.IntN(len(list))]
	}
	graphs := 0
	for range 300 {
		line := "generate -o g.npz --seed 1 --model " + pick("girg hrg") + " -n " + pick("0 1 2 40 40 40 40")
		for range random.IntN(4) {
			line += " --" + pick("avg-degree constant radius ple temperature dim threads") + "=" +
				pick("nan inf -inf -1 0 -0 5e-324 1e-9 0.5 1 1.0000001 2 3 33 1e3 1e18 1e308 1e999 x")
		}
		result := call(t, line)
		if result.status == 0 {
			graphs++
			succeed(t, "stats g.npz --json")
		} else {
			assert.Equal(t, exitWrongCall, result.status, "%s: %s", line, result.stderr)
		}
	}
	assert.Greater(t, graphs, 30)
}

func TestPipeline(t *testing.T) {
	inDirectory(t, nil)
	succeed(t, "generate -n 1000 --seed 1 -o g.npy")
	for _, format := range []string{"npy", "edgelist", "npz"} {
		data, err := process(t, "generate -n 1000 --seed 1 --json --format "+format).Output()
		require.NoError(t, err)
		convert := process(t, "convert - --format npy")
		convert.Stdin = bytes.NewReader(data)
		back, err := convert.Output()
		require.NoError(t, err)
		assert.True(t, contents(t, "g.npy") == string(back), format)
	}
}

const longRun = "generate -n 1e8 --constant 1 --seed 1 "

func TestAClosedPipeEndsQuietly(t *testing.T) {
	var stderr bytes.Buffer
	command := process(t, longRun+"-q")
	command.Stderr = &stderr
	stdout, err := command.StdoutPipe()
	require.NoError(t, err)
	require.NoError(t, command.Start())
	first, err := bufio.NewReader(stdout).ReadString('\n')
	require.NoError(t, err)
	assert.Contains(t, first, "n=100000000 model=girg seed=1")
	require.NoError(t, stdout.Close())
	assert.NoError(t, command.Wait())
	assert.Empty(t, stderr.String())
}

func TestSignalsLeaveTheOldFile(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGKILL} {
		inDirectory(t, map[string]string{"g.edges": "old"})
		command := process(t, longRun+"-o g.edges")
		stderr, err := command.StderrPipe()
		require.NoError(t, err)
		require.NoError(t, command.Start())
		_, err = bufio.NewReader(stderr).ReadString('\n') // the seed: the work begins
		require.NoError(t, err)
		time.Sleep(50 * time.Millisecond)
		require.NoError(t, command.Process.Signal(signal))
		var exit *exec.ExitError
		require.ErrorAs(t, command.Wait(), &exit)
		assert.Equal(t, signal, exit.Sys().(syscall.WaitStatus).Signal())
		assert.Equal(t, "old", contents(t, "g.edges"))
	}
}
