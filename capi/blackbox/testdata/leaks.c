/* Repeats each kind of work, and compares the process after a tenth of the rounds and after all. */
#define _POSIX_C_SOURCE 200809L
#include <dirent.h>
#include <unistd.h>

#include "expect.h"

struct usage {
    long resident_kb, threads, descriptors;
};

static long count_entries(const char *path) {
    long count = 0;
    DIR *dir = opendir(path);
    EXPECT(dir);
    while (readdir(dir)) count++;
    closedir(dir);
    return count;
}

static struct usage measure(void) {
    long pages;
    FILE *file = fopen("/proc/self/statm", "r");
    EXPECT(file && fscanf(file, "%*d %ld", &pages) == 1);
    fclose(file);
    struct usage usage = {pages * (sysconf(_SC_PAGESIZE) / 1024), count_entries("/proc/self/task"),
                          count_entries("/proc/self/fd")};
    return usage;
}

/* Go's heap swings by megabytes, and its pool of threads fills up slowly to a bound set by the cores. */
static int grows(const char *name, void (*round)(int), int rounds) {
    int i = 0;
    while (i < rounds / 10) round(i++);
    const struct usage before = measure();
    while (i < rounds) round(i++);
    const struct usage after = measure();
    printf("%s: %ld to %ld kB, %ld to %ld threads, %ld to %ld descriptors\n", name, before.resident_kb,
           after.resident_kb, before.threads, after.threads, before.descriptors, after.descriptors);
    return after.resident_kb > before.resident_kb + 16000 ||
           after.threads > before.threads + 4 + sysconf(_SC_NPROCESSORS_ONLN) ||
           after.descriptors > before.descriptors;
}

static girg_model *tiny, *medium, *large;

static girg_model *new_model(const char *kind, int64_t n, girg_param name, double value) {
    girg_params *params;
    girg_model *model;
    OK(girg_params_new(&params));
    OK(girg_params_set_string(params, GIRG_PARAM_MODEL, kind));
    OK(girg_params_set_int(params, GIRG_PARAM_N, n));
    OK(girg_params_set_double(params, name, value));
    OK(girg_model_new(NULL, params, &model));
    OK(girg_params_free(params));
    return model;
}

static void small_sample(int seed) {
    girg_job *job;
    girg_graph *graph;
    const int32_t *edges;
    OK(girg_job_new(&job));
    OK(girg_model_sample(job, tiny, (uint64_t)seed, GIRG_INT32, &graph));
    OK(girg_graph_edges32(graph, &edges, NULL));
    OK(girg_graph_free(graph));
    OK(girg_job_free(job));
}

static int cancel_at_once(double fraction, void *user_data) {
    (void)fraction, (void)user_data;
    return 1;
}

static void cancelled_run(int seed) {
    girg_job *job;
    girg_graph *graph;
    OK(girg_job_new(&job));
    OK(girg_job_set_threads(job, 2));
    OK(girg_job_set_callback(job, cancel_at_once, NULL));
    if (seed % 4 == 0) {
        EXPECT(girg_model_write(job, large, (uint64_t)seed, 0, 1, "cancelled.txt", NULL) == GIRG_ERROR_CANCELLED);
    } else {
        EXPECT(girg_model_sample(job, large, (uint64_t)seed, GIRG_INT32, &graph) == GIRG_ERROR_CANCELLED);
    }
    OK(girg_job_free(job));
}

static void dropped_stream(int seed) {
    girg_stream *stream;
    int64_t edge[2], count;
    OK(girg_stream_new(NULL, large, (uint64_t)seed, 0, 1, &stream));
    OK(girg_stream_next64(NULL, stream, edge, 1, &count));
    OK(girg_stream_free(stream));
}

/* The arrays are large enough to be mapped, and a NULL output must be released like a freed one. */
static void large_results(int seed) {
    girg_graph *graph, *component;
    girg_finder *finder;
    girg_array *array;
    OK(girg_model_sample(NULL, medium, (uint64_t)seed, GIRG_INT64, &graph));
    OK(girg_model_vertices(NULL, medium, (uint64_t)seed, 0, 1, NULL, NULL, NULL));
    OK(girg_graph_csr(NULL, graph, &array, NULL));
    OK(girg_array_free(array));
    OK(girg_graph_largest_component(NULL, graph, &component));
    OK(girg_graph_free(component));
    OK(girg_finder_new(NULL, graph, &finder));
    OK(girg_finder_free(finder));
    OK(girg_graph_take(NULL, graph, GIRG_FIELD_EDGES, &array));
    OK(girg_array_free(array));
    OK(girg_graph_free(graph));
}

static void forgotten_graph(int seed) {
    girg_graph *graph;
    OK(girg_model_sample(NULL, medium, (uint64_t)seed, GIRG_INT64, &graph));
}

int main(void) {
    tiny = new_model("girg", 16, GIRG_PARAM_CONSTANT, 0.5);
    medium = new_model("hrg", 70000, GIRG_PARAM_AVG_DEGREE, 4);
    large = new_model("girg", 100000, GIRG_PARAM_CONSTANT, 0.5);

    EXPECT(!grows("small samples", small_sample, 100000));
    EXPECT(!grows("cancelled runs", cancelled_run, 1000));
    EXPECT(!grows("dropped streams", dropped_stream, 200));
    EXPECT(!grows("large results", large_results, 40));
    EXPECT(grows("a leak on purpose", forgotten_graph, 20));
    puts("ok");
    return 0;
}
