package main

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"
)

const asCommand = "GIRG_TEST_AS_COMMAND"

// TestMain lets the test binary stand in for girg, for the tests that need a process.
func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
	}
	os.Exit(m.Run())
}

func process(t *testing.T, line string) *exec.Cmd {
	self, err := os.Executable()
	require.NoError(t, err)
	command := exec.CommandContext(t.Context(), self, strings.Fields(line)...)
	command.Env = append(os.Environ(), asCommand+"=1")
	return command
}

type outcome struct {
	status         int
	stdout, stderr string
}

// call runs a command in this process. It does not see data that go to /dev/stdout.
func call(t *testing.T, line string, more ...string) outcome {
	var stdout, stderr bytes.Buffer
	status := run(t.Context(), append(strings.Fields(line), more...), &stdout, &stderr)
	return outcome{status, stdout.String(), stderr.String()}
}

func succeed(t *testing.T, line string, more ...string) outcome {
	t.Helper()
	result := call(t, line, more...)
	require.Zero(t, result.status, result.stderr)
	return result
}

func record(t *testing.T, line string) (fields map[string]any) {
	t.Helper()
	require.NoError(t, json.Unmarshal([]byte(succeed(t, line, "--json").stdout), &fields))
	return fields
}

// inDirectory moves to a new directory with the given files.
func inDirectory(t *testing.T, files map[string]string) {
	t.Chdir(t.TempDir())
	for name, content := range files {
		require.NoError(t, os.WriteFile(name, []byte(content), 0o600))
	}
}

func contents(t *testing.T, path string) string {
	data, err := os.ReadFile(path)
	require.NoError(t, err)
	return string(data)
}
