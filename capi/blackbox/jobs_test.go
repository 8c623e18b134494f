package blackbox

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"unicode/utf8"

	"github.com/ebitengine/purego"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func jobError(t tester, job handle) (string, syscall.Errno) {
	var message *byte
	errno := get[int32](t, "girg_job_error", job, &message)
	return takeString(message), syscall.Errno(errno)
}

func TestEachJobKeepsItsOwnMessageAcrossThreads(t *testing.T) {
	var group sync.WaitGroup
	for worker := range 16 {
		job, params := create(t, "girg_job_new"), newParams(t, settings{"N": -1000 - worker})
		group.Go(func() {
			for range 50 {
				assert.Equal(t, "GIRG_ERROR_INVALID", try("girg_model_new", job, params, new(handle)))
				runtime.Gosched()
				message, _ := jobError(t, job)
				assert.Contains(t, message, fmt.Sprint(-1000-worker))
			}
		})
	}
	group.Wait()
}

func TestFileErrorsCarryTheirErrno(t *testing.T) {
	job, g := create(t, "girg_job_new"), sample(t, newModel(t, settings{"N": 100}), 1)
	assert.Equal(t, "GIRG_ERROR_IO", try("girg_graph_write", job, g, t.TempDir()+"/absent/g.txt", nil))
	message, errno := jobError(t, job)
	assert.Contains(t, message, "absent")
	assert.Equal(t, syscall.ENOENT, errno)

	assert.Equal(t, "GIRG_ERROR_FORMAT", try("girg_compressed_read", job, prefix+"/include/girg.h", new(handle)))
	_, errno = jobError(t, job)
	assert.Zero(t, errno)
}

func TestALongMessageIsCutBetweenCharacters(t *testing.T) {
	for _, start := range []string{"", "x", "xx"} {
		status, message := tryWithMessage("girg_compressed_read", nil, start+strings.Repeat("€", 3000), new(handle))
		assert.Equal(t, "GIRG_ERROR_IO", status)
		assert.InDelta(t, 4094, len(message), 1)
		assert.True(t, utf8.ValidString(message))
	}
}

func TestAGraphTooLargeForMemoryIsRefusedWithItsSize(t *testing.T) {
	status, message := tryWithMessage("girg_model_sample", nil, newModel(t, settings{"N": 1 << 39}), 1, "GIRG_INT64", new(handle))
	assert.Equal(t, "GIRG_ERROR_MEMORY", status)
	assert.Regexp(t, `\d TB`, message)
}

// onProgress gives a job a callback, which cancels it by returning true.
func onProgress(t *testing.T, job handle, report func(fraction float64) bool) {
	const userData = 1 // not an address, which the library must not mind
	callback := purego.NewCallback(func(fraction float64, data uintptr) int32 {
		assert.EqualValues(t, userData, data)
		if report(fraction) {
			return 1
		}
		return 0
	})
	ok(t, "girg_job_set_callback", job, callback, userData)
}

func TestProgressRisesToOne(t *testing.T) {
	job := create(t, "girg_job_new")
	var fractions []float64
	onProgress(t, job, func(fraction float64) bool {
		fractions = append(fractions, fraction)
		return false
	})
	create(t, "girg_model_sample", job, newModel(t, settings{"N": 300_000}), 1, "GIRG_INT32")
	require.Greater(t, len(fractions), 2)
	assert.True(t, slices.IsSorted(fractions))
	assert.GreaterOrEqual(t, fractions[0], 0.0)
	assert.InDelta(t, 1, fractions[len(fractions)-1], 1e-9)
	assert.Equal(t, fractions[len(fractions)-1], get[float64](t, "girg_job_progress", job))
}

func TestTheCallbackCancels(t *testing.T) {
	job, g := create(t, "girg_job_new"), handle(1)
	onProgress(t, job, func(float64) bool { return true })
	assert.Equal(t, "GIRG_ERROR_CANCELLED", try("girg_model_sample", job, newModel(t, settings{"N": 1_000_000}), 1, "GIRG_INT32", &g))
	assert.Zero(t, g)
	assert.Equal(t, "GIRG_ERROR_CANCELLED", try("girg_info", job, new(*byte)), "a job stays cancelled")
}

// whileRunning makes a call on a job of its own, and holds it at its first report until interfere returns.
func whileRunning(t *testing.T, call func(job handle) string, interfere func(job handle)) string {
	job := create(t, "girg_job_new")
	started, resume, status := make(chan struct{}), make(chan struct{}), make(chan string, 1)
	start := sync.OnceFunc(func() { close(started) })
	onProgress(t, job, func(float64) bool {
		start()
		<-resume
		return false
	})
	go func() { status <- call(job) }()
	select {
	case <-started:
	case early := <-status:
		require.Fail(t, "the call reported no progress", early)
	}
	func() {
		defer close(resume)
		interfere(job)
	}()
	return <-status
}

func TestAnotherThreadCancels(t *testing.T) {
	m := newModel(t, settings{"N": 1_000_000})
	assert.Equal(t, "GIRG_ERROR_CANCELLED", whileRunning(t,
		func(job handle) string { return try("girg_model_sample", job, m, 1, "GIRG_INT32", new(handle)) },
		func(job handle) { ok(t, "girg_job_cancel", job) }))
}

func TestAGraphFreedUnderACallLastsUntilItReturns(t *testing.T) {
	g := sample(t, newModel(t, settings{"N": 100_000}), 1) // large enough to be unmapped when freed
	want := get[float64](t, "girg_graph_clustering", nil, g, 0)
	var got float64
	assert.Equal(t, "GIRG_OK", whileRunning(t,
		func(job handle) string { return try("girg_graph_clustering", job, g, 0, &got) },
		func(handle) {
			ok(t, "girg_graph_free", g)
			assert.Equal(t, "GIRG_ERROR_HANDLE", try("girg_graph_size", g, nil, nil, nil))
		}))
	assert.Equal(t, want, got)
}

func TestAStreamOutlivesItsJobAndModelButNotACancellation(t *testing.T) {
	m, buffer := newModel(t, settings{"N": 100_000_000}), make([]int32, 2)
	next := func(job, stream handle) string { return try("girg_stream_next32", job, stream, buffer, 1, new(int64)) }

	job := create(t, "girg_job_new")
	stream := create(t, "girg_stream_new", job, m, 1, 0, 1)
	require.Equal(t, "GIRG_OK", next(0, stream))
	ok(t, "girg_job_cancel", job)
	assert.Equal(t, "GIRG_ERROR_CANCELLED", next(0, stream))

	job = create(t, "girg_job_new")
	stream = create(t, "girg_stream_new", job, m, 1, 0, 1)
	ok(t, "girg_job_free", job)
	ok(t, "girg_model_free", m)
	require.Equal(t, "GIRG_OK", next(0, stream))
	job = create(t, "girg_job_new")
	ok(t, "girg_job_cancel", job)
	assert.Equal(t, "GIRG_ERROR_CANCELLED", next(job, stream))
}

func TestAStreamFreedUnderItsReadersEndsThem(t *testing.T) {
	stream := create(t, "girg_stream_new", nil, newModel(t, settings{"N": 1_000_000_000}), 1, 0, 1)
	var reading, done sync.WaitGroup
	for range 3 {
		reading.Add(1)
		done.Go(func() {
			buffer := make([]int64, 2<<12)
			next := func() string { return try("girg_stream_next64", nil, stream, buffer, len(buffer)/2, new(int64)) }
			status := next()
			for reading.Done(); status == "GIRG_OK"; {
				status = next()
			}
			assert.Contains(t, []string{"GIRG_ERROR_CANCELLED", "GIRG_ERROR_HANDLE"}, status)
		})
	}
	reading.Wait()
	ok(t, "girg_stream_free", stream)
	done.Wait()
}
