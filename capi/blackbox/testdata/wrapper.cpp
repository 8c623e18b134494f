// Every member of girg.hpp. Runs under AddressSanitizer.
#include <cerrno>
#include <cmath>
#include <girg.hpp>
#include <set>

#include "expect.h"

using Pairs = std::set<std::pair<int64_t, int64_t>>;
using Ints = std::vector<int64_t>;

static_assert(!std::is_copy_constructible_v<girg::Graph> && std::is_nothrow_move_constructible_v<girg::Graph>);

template <class Edges> static void add(Pairs &pairs, const Edges &edges) {
    for (auto [u, v] : edges) EXPECT(pairs.emplace(u, v).second);
}

template <class Id = int32_t> static Pairs pairs_of(const girg::Graph &graph) {
    Pairs pairs;
    add(pairs, graph.edges<Id>());
    return pairs;
}

template <class Function> static girg::Error thrown_by(Function function) {
    try {
        function();
    } catch (const girg::Error &error) {
        return error;
    }
    return {GIRG_OK, "", 0};
}

static void spatial_ids() {
    std::vector<double> positions;
    for (int row = 0; row < 1000; row++) positions.push_back(row * 389 % 1000 / 1000.0);
    girg::Model model(girg::Params().set_array(GIRG_PARAM_POSITIONS, positions).set_string(GIRG_PARAM_ORDER, "spatial"));
    const auto graph = model.sample(1);
    const auto rows = graph.labels();
    const auto by_id = graph.coordinates(GIRG_FIELD_POSITIONS);
    EXPECT(rows.size() == positions.size());
    for (std::size_t v = 0; v < rows.size(); v++)
        EXPECT(by_id[v] == positions[rows[v]] && std::abs(by_id[v] - v / 1000.0) < 0.2);
    EXPECT(model.labelled_vertices(1).labels.value().to_vector<int64_t>() == Ints(rows.begin(), rows.end()));
    EXPECT(thrown_by([] {
               girg::Model(girg::Params().set_int(GIRG_PARAM_N, 100).set_string(GIRG_PARAM_ORDER, "hilbert")).sample(1);
           }).status == GIRG_ERROR_INVALID);
}

static void models() {
    girg::Model model(girg::Params().set_string(GIRG_PARAM_MODEL, "hrg").set_int(GIRG_PARAM_N, 5000));
    const auto graph = model.sample(1);
    const auto pairs = pairs_of(graph);
    EXPECT(graph.n() == 5000 && graph.m() > 20000 && static_cast<int64_t>(pairs.size()) == graph.m());
    EXPECT(pairs_of<int64_t>(model.sample(1, GIRG_INT64)) == pairs);

    for (int64_t count : {1, 3}) {
        Pairs streamed;
        for (int64_t index = 0; index < count; index++)
            for (auto chunk : model.stream(1, {index, count})) add(streamed, chunk);
        EXPECT(streamed == pairs);
    }

    auto radii = graph.coordinates(GIRG_FIELD_RADII);
    EXPECT(model.vertices(1).weights_or_radii.to_vector<double>() == std::vector(radii.begin(), radii.end()));
    EXPECT(graph.coordinates(GIRG_FIELD_WEIGHTS).empty());
    EXPECT(graph.labels().empty() && !model.labelled_vertices(1).labels);
    girg::Model same(girg::Params()
                         .set_string(GIRG_PARAM_MODEL, "hrg")
                         .set_double(GIRG_PARAM_RADIUS, model.calibrate(1))
                         .set_array(GIRG_PARAM_RADII, radii)
                         .set_array(GIRG_PARAM_ANGLES, graph.coordinates(GIRG_FIELD_ANGLES)));
    EXPECT(pairs_of(same.sample(2)) == pairs);
    EXPECT(girg::Model::from_hrg(graph, 5).sample(1).m() < girg::Model::from_hrg(graph).sample(1).m());

    model.write("streamed.npy", 1);
    graph.write("whole", "metis");
    EXPECT(girg::Graph::read("streamed.npy").m() == graph.m());
    EXPECT(pairs_of(girg::Graph::read("whole", "metis")) == pairs);

    auto [side, cut] = graph.bisect();
    int64_t crossing = 0;
    for (auto [u, v] : pairs) crossing += side[u] != side[v];
    EXPECT(cut == crossing && cut > 0);
    EXPECT(graph.spatial_order().m() == graph.m());
}

static void graphs() {
    auto graph = girg::Graph::from_edges<int32_t>(4, {{1, 0}, {1, 2}, {0, 2}});
    EXPECT((graph.degrees() == Ints{2, 2, 2, 0}));
    EXPECT((graph.csr().second.to_vector<int64_t>() == Ints{1, 2, 0, 2, 0, 1}));
    EXPECT(graph.clustering() == 0.75 && graph.clustering(2) == 1);
    EXPECT(graph.summary().find("\"m\":3") != std::string::npos);
    EXPECT(graph.largest_component().n() == 3);
    EXPECT(graph.with_random_edges(1, 7).m() == 6);

    girg_finder *handle;
    girg::check(girg_finder_new(nullptr, graph, &handle));
    { girg::Finder finder(handle); }
    EXPECT(girg_finder_free(handle) == GIRG_ERROR_HANDLE);

    auto moved = std::move(graph);
    EXPECT(moved.m() == 3 && thrown_by([&] { graph.m(); }).status == GIRG_ERROR_HANDLE);
}

static void errors_and_jobs() {
    auto error = thrown_by([] { girg::Model(girg::Params().set_int(GIRG_PARAM_N, 9).set_double(GIRG_PARAM_PLE, 0.5)); });
    EXPECT(error.status == GIRG_ERROR_INVALID && std::string(error.what()).find("ple") != std::string::npos);
    EXPECT(thrown_by([] { girg::Graph::read("absent.txt"); }).os_errno == ENOENT);

    girg::Model model(girg::Params().set_int(GIRG_PARAM_N, 1000));
    girg::Job job(2);
    model.sample(1, GIRG_NARROWEST, job);
    EXPECT(job.progress() > 0.99);
    job.cancel();
    EXPECT(thrown_by([&] { model.sample(1, GIRG_NARROWEST, job); }).status == GIRG_ERROR_CANCELLED);
}

int main() {
    models();
    spatial_ids();
    graphs();
    errors_and_jobs();
    puts("ok");
}
