/* Samples a GIRG, and prints its size and first edge.
 *
 *     cc sample.c $(pkg-config --cflags --libs girg) -o sample
 */
#include <girg.h>
#include <inttypes.h>
#include <stdio.h>

int main(void) {
    girg_params *params = NULL;
    girg_model *model = NULL;
    girg_graph *graph = NULL;
    const int32_t *edges;
    int64_t m;

    /* GIRG_OK is 0, so the chain stops at the first failure. */
    int failed = girg_params_new(&params) ||
                 girg_params_set_int(params, GIRG_PARAM_N, 10000) ||
                 girg_params_set_int(params, GIRG_PARAM_DIM, 2) ||
                 girg_params_set_double(params, GIRG_PARAM_TEMPERATURE, 0.5) ||
                 girg_model_new(NULL, params, &model) ||
                 girg_model_sample(NULL, model, 1, GIRG_INT32, &graph) ||
                 girg_graph_edges32(graph, &edges, &m);
    if (failed) {
        fprintf(stderr, "%s\n", girg_last_error());
    } else {
        printf("%" PRId64 " edges, the first from %" PRId32 " to %" PRId32 "\n", m, edges[0], edges[1]);
    }

    girg_graph_free(graph);
    girg_model_free(model);
    girg_params_free(params);
    return failed;
}
