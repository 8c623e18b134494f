/* Small cases whose answers can be checked on paper, and the rules of ownership. Runs under AddressSanitizer. */
#define _POSIX_C_SOURCE 200809L
#include <errno.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>

#include "expect.h"

#define EXPECT_VALUES(actual, type, ...)                         \
    do {                                                         \
        const type expected[] = {__VA_ARGS__};                   \
        EXPECT(memcmp(actual, expected, sizeof expected) == 0); \
    } while (0)

/* A triangle 0 1 2 with the tail 2 3, and the isolated vertex 4. */
static const int32_t kite[] = {0, 1, 0, 2, 1, 2, 2, 3};

static girg_graph *new_kite(void) {
    girg_graph *graph;
    OK(girg_graph_new(NULL, 5, GIRG_INT32, kite, 4, &graph, NULL, NULL));
    return graph;
}

static girg_model *new_model(int64_t n) {
    girg_params *params;
    girg_model *model;
    OK(girg_params_new(&params));
    OK(girg_params_set_int(params, GIRG_PARAM_N, n));
    OK(girg_model_new(NULL, params, &model));
    OK(girg_params_free(params));
    return model;
}

static const void *view(girg_array *array, girg_type expected_type, int64_t expected_length) {
    girg_type type;
    const void *data;
    int64_t length;
    OK(girg_array_view(array, &type, &data, &length));
    EXPECT(type == expected_type && length == expected_length);
    return data;
}

static void variables_set_before_the_first_call(void) {
    char *json;
    EXPECT(setenv("GIRG_SIMD", "off", 1) == 0 && setenv("OMP_NUM_THREADS", "13", 1) == 0);
    EXPECT(unsetenv("GIRG_NUM_THREADS") == 0);
    OK(girg_info(NULL, &json));
    EXPECT(strstr(json, "\"simd\":\"off\"") && strstr(json, "\"threads\":13"));
    girg_string_free(json);
}

static void cleaning_and_borrowing(void) {
    int64_t dirty[] = {1, 0, 2, 2, 0, 1, 1, 0}, loops, repeats, m;
    const int64_t *wide;
    const int32_t *narrow;
    girg_graph *graph;
    girg_array *array;

    OK(girg_graph_new(NULL, 3, GIRG_INT64, dirty, 4, &graph, &loops, &repeats));
    EXPECT(loops == 1 && repeats == 2);
    EXPECT(girg_graph_edges32(graph, &narrow, &m) == GIRG_ERROR_INVALID);
    memset(dirty, 0, sizeof dirty);
    OK(girg_graph_edges64(graph, &wide, &m));
    EXPECT(m == 1 && wide[0] == 0 && wide[1] == 1);
    OK(girg_graph_free(graph));

    EXPECT(girg_graph_borrow(NULL, 3, GIRG_INT64, dirty, 4, &graph) == GIRG_ERROR_INVALID && graph == NULL);
    OK(girg_graph_borrow(NULL, 5, GIRG_INT32, kite, 4, &graph));
    OK(girg_graph_edges32(graph, &narrow, &m));
    EXPECT(narrow == kite && m == 4);
    EXPECT(girg_graph_take(NULL, graph, GIRG_FIELD_EDGES, &array) == GIRG_ERROR_INVALID);
    OK(girg_graph_free(graph));
}

static void structure(void) {
    girg_graph *graph = new_kite();
    girg_array *offsets, *neighbors;
    int64_t degrees[6] = {0, 0, 0, 0, 0, -7};
    double clustering;

    OK(girg_graph_degrees(NULL, graph, degrees, 5));
    EXPECT_VALUES(degrees, int64_t, 2, 2, 3, 1, 0, -7);
    EXPECT(girg_graph_degrees(NULL, graph, degrees, 4) == GIRG_ERROR_INVALID);
    OK(girg_graph_clustering(NULL, graph, 3, &clustering));
    EXPECT(clustering > 0.3333 && clustering < 0.3334);
    OK(girg_graph_csr(NULL, graph, &offsets, &neighbors));
    OK(girg_graph_free(graph));
    EXPECT_VALUES(view(offsets, GIRG_INT64, 6), int64_t, 0, 2, 4, 7, 8, 8);
    EXPECT_VALUES(view(neighbors, GIRG_INT32, 8), int32_t, 1, 2, 0, 2, 0, 1, 3, 2);
    OK(girg_array_free(offsets));
    OK(girg_array_free(neighbors));
}

static void labels_and_coordinates(void) {
    static const char given[] = "a\0b\0\0d d\0lone";
    const int64_t numbers[] = {50, 40, 30, 20, 10}, *labels;
    const double positions[] = {0, .1, .2, .3, .4, .5, .6, .7, .8, .9}, *values;
    girg_graph *graph = new_kite(), *component;
    girg_array *array;
    const char *names;
    int64_t length, rows, columns;

    OK(girg_graph_set_labels(NULL, graph, numbers, 5));
    OK(girg_graph_labels(graph, &labels, &length));
    EXPECT(length == 5 && labels != numbers && labels[4] == 10);
    EXPECT(girg_graph_set_names(NULL, graph, given, sizeof given - 1) == GIRG_ERROR_INVALID);
    OK(girg_graph_set_names(NULL, graph, given, sizeof given));
    OK(girg_graph_labels(graph, &labels, &length));
    EXPECT(labels == NULL && length == 0);
    OK(girg_graph_set_coordinates(NULL, graph, GIRG_FIELD_POSITIONS, positions, 5, 2));

    OK(girg_graph_largest_component(NULL, graph, &component));
    OK(girg_graph_free(graph));
    OK(girg_graph_names(component, &names, &length));
    EXPECT(length == 9 && memcmp(names, given, 9) == 0);
    OK(girg_graph_coordinates(component, GIRG_FIELD_POSITIONS, &values, &rows, &columns));
    EXPECT(rows == 4 && columns == 2 && values[7] == .7);

    OK(girg_graph_take(NULL, component, GIRG_FIELD_NAMES, &array));
    EXPECT(memcmp(view(array, GIRG_BYTES, 9), given, 9) == 0);
    OK(girg_array_free(array));
    OK(girg_graph_take(NULL, component, GIRG_FIELD_NAMES, &array));
    EXPECT(array == NULL);
    OK(girg_graph_set_coordinates(NULL, component, GIRG_FIELD_POSITIONS, NULL, 0, 0));
    OK(girg_graph_coordinates(component, GIRG_FIELD_POSITIONS, &values, &rows, &columns));
    EXPECT(values == NULL && rows == 0 && columns == 0);
    OK(girg_graph_free(component));
}

static void edges_outlive_their_handles(int64_t n, int expect_same_address) {
    girg_model *model = new_model(n);
    girg_graph *graph, *borrower;
    girg_array *array;
    const int32_t *edges;
    void *data;
    int64_t m, bytes;

    OK(girg_model_sample(NULL, model, 1, GIRG_NARROWEST, &graph));
    OK(girg_graph_edges32(graph, &edges, &m));
    /* Freeing a graph that borrows from another must leave the lender's memory alone. */
    OK(girg_graph_borrow(NULL, n, GIRG_INT32, edges, m, &borrower));
    OK(girg_graph_free(borrower));
    const int32_t last = edges[2 * m - 1];

    OK(girg_graph_take(NULL, graph, GIRG_FIELD_EDGES, &array));
    OK(girg_graph_free(graph));
    OK(girg_model_free(model));
    OK(girg_array_detach(NULL, array, &data, &bytes));
    EXPECT(girg_array_free(array) == GIRG_ERROR_HANDLE);
    EXPECT((data == edges) == expect_same_address);
    EXPECT(bytes >= 8 * m && ((int32_t *)data)[2 * m - 1] == last);
    memset(data, 0, (size_t)bytes);
    EXPECT(munmap(data, (size_t)bytes) == 0);
}

static void paths(void) {
    const int64_t pairs[] = {0, 3, 1, 1, 0, 4};
    int64_t hops[3], explored[3] = {-1, -1, -1};
    girg_graph *graph = new_kite();
    girg_finder *finder;
    girg_array *path;

    OK(girg_finder_new(NULL, graph, &finder));
    OK(girg_graph_free(graph));
    OK(girg_finder_distances(NULL, finder, pairs, 3, NULL, hops, explored));
    EXPECT_VALUES(hops, int64_t, 2, 0, -1);
    EXPECT(explored[0] > 0 && explored[1] == 0);
    OK(girg_finder_path(NULL, finder, 0, 3, &path));
    EXPECT_VALUES(view(path, GIRG_INT64, 3), int64_t, 0, 2, 3);
    OK(girg_array_free(path));
    OK(girg_finder_path(NULL, finder, 0, 4, &path));
    view(path, GIRG_INT64, 0);
    OK(girg_array_free(path));
    OK(girg_finder_free(finder));
}

static void compression(void) {
    girg_graph *graph = new_kite();
    girg_compressed *compressed;
    girg_array *bytes;
    const void *data;
    int64_t length, n, m, order[5], neighbors[3], count, neighbor, hub = 0;

    OK(girg_compressed_new(NULL, graph, &compressed));
    OK(girg_graph_free(graph));
    OK(girg_compressed_to_bytes(NULL, compressed, &bytes));
    OK(girg_compressed_free(compressed));
    OK(girg_array_view(bytes, NULL, &data, &length));
    EXPECT(girg_compressed_from_bytes(NULL, data, length - 1, &compressed) == GIRG_ERROR_FORMAT);
    OK(girg_compressed_from_bytes(NULL, data, length, &compressed));
    OK(girg_array_free(bytes));

    OK(girg_compressed_size(compressed, &n, &m, NULL));
    EXPECT(n == 5 && m == 4);
    OK(girg_compressed_order(NULL, compressed, order, 5));
    while (order[hub] != 2) hub++;
    OK(girg_compressed_degree(NULL, compressed, hub, &count));
    EXPECT(count == 3);
    EXPECT(girg_compressed_neighbors(NULL, compressed, hub, neighbors, 2, &count) == GIRG_ERROR_INVALID);
    OK(girg_compressed_neighbors(NULL, compressed, hub, neighbors, 3, &count));
    EXPECT((1 << order[neighbors[0]] | 1 << order[neighbors[1]] | 1 << order[neighbors[2]]) == (1 | 2 | 8));
    OK(girg_compressed_neighbor(NULL, compressed, hub, 2, &neighbor));
    EXPECT(neighbor == neighbors[2]);
    OK(girg_compressed_decompress(NULL, compressed, &graph));
    OK(girg_graph_size(graph, &n, &m, NULL));
    EXPECT(n == 5 && m == 4);
    OK(girg_graph_free(graph));
    OK(girg_compressed_free(compressed));
}

static void distance_functions(void) {
    const double differences[] = {.4, .1, .2, .1, .3, .2};
    double values[2], volume;
    girg_distance *distance;
    char *json;

    OK(girg_distance_new(NULL, "MIN(0,max(1,2))", &distance));
    OK(girg_distance_evaluate(NULL, distance, differences, 2, 3, values));
    EXPECT(values[0] == .2 && values[1] == .1);
    OK(girg_distance_volume(NULL, distance, .25, &volume));
    EXPECT(volume == 1 - (1 - .5) * (1 - .25));
    OK(girg_distance_min_max_form(NULL, distance, &json));
    EXPECT(strcmp(json, "[[0],[1,2]]") == 0);
    girg_string_free(json);
    OK(girg_distance_describe(NULL, distance, &json));
    EXPECT(strstr(json, "\"dim\":3") && strstr(json, "\"volumetric_depth\":1"));
    girg_string_free(json);
    OK(girg_distance_free(distance));
}

static void hyperbolic_index(void) {
    const double radii[] = {1, 2, 5}, angles[] = {0, 0, 0}; /* on one ray, distances are differences of radii */
    girg_index *index;
    girg_array *ids;
    int64_t id, points;

    OK(girg_index_new(NULL, radii, angles, 3, 2.5, NULL, &index));
    OK(girg_index_insert(NULL, index, 2.5, 0, &id));
    OK(girg_index_move(NULL, index, 2, 1.5, 0));
    OK(girg_index_remove(NULL, index, 1));
    OK(girg_index_size(index, &points));
    EXPECT(id == 3 && points == 3);
    OK(girg_index_within(NULL, index, 2, 0, .75, &ids));
    EXPECT_VALUES(view(ids, GIRG_INT64, 2), int64_t, 2, 3);
    OK(girg_array_free(ids));
    OK(girg_index_free(index));
}

static void files_and_errors(void) {
    girg_graph *graph;
    char *notice;
    FILE *file = fopen("pairs.txt", "w");
    EXPECT(file && fputs("x y\ny x\ny z\n", file) >= 0 && fclose(file) == 0);
    OK(girg_graph_read(NULL, "pairs.txt", NULL, &graph, &notice));
    EXPECT(*notice != '\0');
    girg_string_free(notice);
    OK(girg_graph_free(graph));

    EXPECT(girg_graph_read(NULL, "absent.txt", NULL, &graph, &notice) == GIRG_ERROR_IO);
    EXPECT(graph == NULL && notice == NULL);
    EXPECT(girg_graph_free(graph) == GIRG_ERROR_HANDLE);
    EXPECT(girg_last_errno() == ENOENT && strstr(girg_last_error(), "absent.txt"));

    for (int status = GIRG_OK; status <= GIRG_ERROR_INTERNAL; status++) {
        EXPECT(strcmp(girg_status_text((girg_status)status), girg_status_text((girg_status)99)) != 0);
    }
}

struct worker {
    pthread_t thread;
    girg_model *model;
    int64_t bad_threads, m;
};

static void *sample_and_fail(void *argument) {
    struct worker *worker = argument;
    char expected[32];
    girg_job *job;
    girg_graph *graph;

    EXPECT(*girg_last_error() == '\0');
    sprintf(expected, "%d", (int)worker->bad_threads);
    OK(girg_job_new(&job));
    for (int round = 0; round < 20; round++) {
        EXPECT(girg_job_set_threads(job, worker->bad_threads) == GIRG_ERROR_INVALID);
        OK(girg_model_sample(job, worker->model, 1, GIRG_NARROWEST, &graph));
        OK(girg_graph_size(graph, NULL, &worker->m, NULL));
        OK(girg_graph_free(graph));
        EXPECT(strstr(girg_last_error(), expected));
    }
    OK(girg_job_free(job));
    return NULL;
}

static void threads_share_a_model_but_no_message(void) {
    struct worker workers[8];
    girg_model *model = new_model(1000);
    for (int i = 0; i < 8; i++) {
        workers[i].model = model;
        workers[i].bad_threads = -100 - i;
        EXPECT(pthread_create(&workers[i].thread, NULL, sample_and_fail, &workers[i]) == 0);
    }
    for (int i = 0; i < 8; i++) {
        EXPECT(pthread_join(workers[i].thread, NULL) == 0);
        EXPECT(workers[i].m > 0 && workers[i].m == workers[0].m);
    }
    OK(girg_model_free(model));
}

int main(void) {
    variables_set_before_the_first_call();
    cleaning_and_borrowing();
    structure();
    labels_and_coordinates();
    edges_outlive_their_handles(100, 0);
    edges_outlive_their_handles(50000, 1);
    paths();
    compression();
    distance_functions();
    hyperbolic_index();
    files_and_errors();
    threads_share_a_model_but_no_message();
    puts("ok");
    return 0;
}
