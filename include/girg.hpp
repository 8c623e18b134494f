// girg for C++17: owners of girg.h's handles, with exceptions in place of statuses. MIT licence.
//
//     auto model = girg::Model(girg::Params().set_int(GIRG_PARAM_N, 1'000'000));
//     for (auto chunk : model.stream(1))
//         for (auto [u, v] : chunk) ...
//
// girg.h documents each call. Every class is move-only and converts to its handle, so it can be passed to
// the C functions, and a Job to any parameter `job`.
#ifndef GIRG_HPP
#define GIRG_HPP

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "girg.h"

namespace girg {

class Error : public std::runtime_error {
public:
    Error(girg_status code, const char *message, int number) : runtime_error(message), status(code), os_errno(number) {}
    girg_status status;
    int os_errno; // 0 unless the status is GIRG_ERROR_IO
};

// Throws unless the status, which this thread has just received, is GIRG_OK.
inline void check(girg_status status) {
    if (status != GIRG_OK) throw Error(status, girg_last_error(), girg_last_errno());
}

template <class Id> struct Edge {
    Id u, v;
};

struct Shard {
    int64_t index = 0, count = 1;
};

// A view of elements that another object owns.
template <class T> class Span {
public:
    Span() = default;
    Span(const T *data, int64_t size) : data_(data), size_(static_cast<std::size_t>(size)) {}
    Span(const std::vector<T> &values) : data_(values.data()), size_(values.size()) {}
    const T *data() const { return data_; }
    std::size_t size() const { return size_; }
    bool empty() const { return size_ == 0; }
    const T *begin() const { return data_; }
    const T *end() const { return data_ + size_; }
    const T &operator[](std::size_t i) const { return data_[i]; }

private:
    const T *data_ = nullptr;
    std::size_t size_ = 0;
};

namespace detail {

template <class T, girg_status (*Free)(T *)> class Owner {
public:
    explicit Owner(T *handle) : handle_(handle) {}
    operator T *() const { return handle_.get(); }

private:
    struct Deleter {
        void operator()(T *handle) const { Free(handle); }
    };
    std::unique_ptr<T, Deleter> handle_;
};

// Calls a C function whose last parameter is its one output.
template <class T, class Function, class... Args> T get(Function function, Args &&...args) {
    T result{};
    check(function(args..., &result));
    return result;
}

inline std::string take_string(char *text) {
    std::unique_ptr<char, void (*)(char *)> owner(text, girg_string_free);
    return text;
}

template <class Sized> int64_t length(const Sized &values) { return static_cast<int64_t>(values.size()); }

template <class Id> constexpr girg_type id_type() {
    static_assert(std::is_same_v<Id, int32_t> || std::is_same_v<Id, int64_t>, "ids are int32_t or int64_t");
    return std::is_same_v<Id, int32_t> ? GIRG_INT32 : GIRG_INT64;
}

inline const double *pointer(const std::optional<double> &value) { return value ? &*value : nullptr; }

} // namespace detail

class Job : public detail::Owner<girg_job, girg_job_free> {
public:
    explicit Job(int64_t threads = 0) : Owner(detail::get<girg_job *>(girg_job_new)) {
        check(girg_job_set_threads(*this, threads));
    }
    double progress() const { return detail::get<double>(girg_job_progress, *this); }
    void cancel() { check(girg_job_cancel(*this)); }
};

class Array : public detail::Owner<girg_array, girg_array_free> {
public:
    using Owner::Owner;

    // A copy of the elements, converted to T.
    template <class T> std::vector<T> to_vector() const {
        girg_type type;
        const void *data;
        int64_t length;
        check(girg_array_view(*this, &type, &data, &length));
        auto copy = [&](auto *first) { return std::vector<T>(first, first + length); };
        if (type == GIRG_INT32) return copy(static_cast<const int32_t *>(data));
        if (type == GIRG_INT64) return copy(static_cast<const int64_t *>(data));
        if (type == GIRG_FLOAT64) return copy(static_cast<const double *>(data));
        return copy(static_cast<const uint8_t *>(data));
    }
};

class Params : public detail::Owner<girg_params, girg_params_free> {
public:
    using Owner::Owner;
    Params() : Owner(detail::get<girg_params *>(girg_params_new)) {}
    Params &set_int(girg_param name, int64_t value) { return checked(girg_params_set_int(*this, name, value)); }
    Params &set_double(girg_param name, double value) { return checked(girg_params_set_double(*this, name, value)); }
    Params &set_string(girg_param name, const std::string &value) {
        return checked(girg_params_set_string(*this, name, value.c_str()));
    }
    Params &set_array(girg_param name, Span<double> values) {
        return checked(girg_params_set_array(*this, name, values.data(), detail::length(values)));
    }

private:
    Params &checked(girg_status status) {
        check(status);
        return *this;
    }
};

class Graph : public detail::Owner<girg_graph, girg_graph_free> {
public:
    using Owner::Owner;

    template <class Id>
    static Graph from_edges(int64_t n, const std::vector<Edge<Id>> &edges, girg_job *job = nullptr) {
        girg_graph *graph;
        check(girg_graph_new(job, n, detail::id_type<Id>(), edges.data(), detail::length(edges), &graph, nullptr,
                             nullptr));
        return Graph(graph);
    }
    static Graph read(const std::string &path, const char *format = nullptr, girg_job *job = nullptr) {
        girg_graph *graph;
        check(girg_graph_read(job, path.c_str(), format, &graph, nullptr));
        return Graph(graph);
    }
    void write(const std::string &path, const char *format = nullptr, girg_job *job = nullptr) const {
        check(girg_graph_write(job, *this, path.c_str(), format));
    }

    int64_t n() const { return size().first; }
    int64_t m() const { return size().second; }

    // Id must be the graph's id type. A view of a temporary graph would dangle, so it does not compile.
    template <class Id = int32_t> Span<Edge<Id>> edges() const & {
        const Id *ids;
        int64_t count;
        if constexpr (detail::id_type<Id>() == GIRG_INT32) {
            check(girg_graph_edges32(*this, &ids, &count));
        } else {
            check(girg_graph_edges64(*this, &ids, &count));
        }
        return {reinterpret_cast<const Edge<Id> *>(ids), count};
    }
    template <class Id = int32_t> void edges() const && = delete;

    // Row-major, and empty where the graph lacks the field.
    Span<double> coordinates(girg_field field) const & {
        const double *values;
        int64_t rows, columns;
        check(girg_graph_coordinates(*this, field, &values, &rows, &columns));
        return {values, rows * columns};
    }
    void coordinates(girg_field) const && = delete;

    // Empty where the graph has no numbers as labels.
    Span<int64_t> labels() const & {
        const int64_t *values;
        int64_t length;
        check(girg_graph_labels(*this, &values, &length));
        return {values, length};
    }
    void labels() const && = delete;

    std::vector<int64_t> degrees(girg_job *job = nullptr) const {
        std::vector<int64_t> result(static_cast<std::size_t>(n()));
        check(girg_graph_degrees(job, *this, result.data(), detail::length(result)));
        return result;
    }
    // The offsets and the neighbours.
    std::pair<Array, Array> csr(girg_job *job = nullptr) const {
        girg_array *offsets, *neighbors;
        check(girg_graph_csr(job, *this, &offsets, &neighbors));
        return {Array(offsets), Array(neighbors)};
    }
    double clustering(int64_t min_degree = 0, girg_job *job = nullptr) const {
        return detail::get<double>(girg_graph_clustering, job, *this, min_degree);
    }
    std::string summary(girg_job *job = nullptr) const {
        return detail::take_string(detail::get<char *>(girg_graph_summary, job, *this));
    }
    // Each vertex's side, and the number of edges that cross.
    std::pair<std::vector<uint8_t>, int64_t> bisect(int64_t axis = 0, girg_job *job = nullptr) const {
        std::vector<uint8_t> side(static_cast<std::size_t>(n()));
        auto cut = detail::get<int64_t>(girg_graph_bisect, job, *this, axis, side.data(), detail::length(side));
        return {std::move(side), cut};
    }
    Graph largest_component(girg_job *job = nullptr) const {
        return Graph(detail::get<girg_graph *>(girg_graph_largest_component, job, *this));
    }
    Graph spatial_order(girg_job *job = nullptr) const {
        return Graph(detail::get<girg_graph *>(girg_graph_spatial_order, job, *this));
    }
    Graph with_random_edges(double fraction, uint64_t seed, girg_job *job = nullptr) const {
        return Graph(detail::get<girg_graph *>(girg_graph_with_random_edges, job, *this, fraction, seed));
    }

private:
    std::pair<int64_t, int64_t> size() const {
        std::pair<int64_t, int64_t> result;
        check(girg_graph_size(*this, &result.first, &result.second, nullptr));
        return result;
    }
};

// A single-pass range of chunks. Each is valid until the next is pulled.
class Stream : public detail::Owner<girg_stream, girg_stream_free> {
public:
    using Chunk = Span<Edge<int64_t>>;

    class iterator {
    public:
        using iterator_category = std::input_iterator_tag;
        using value_type = Chunk;
        using difference_type = std::ptrdiff_t;
        using pointer = void;
        using reference = Chunk;

        iterator() = default;
        explicit iterator(Stream *stream) : stream_(stream), chunk_(stream->next()) {}
        Chunk operator*() const { return chunk_; }
        iterator &operator++() { return *this = iterator(stream_); }
        void operator++(int) { ++*this; }
        bool operator==(const iterator &other) const { return chunk_.empty() == other.chunk_.empty(); }
        bool operator!=(const iterator &other) const { return !(*this == other); }

    private:
        Stream *stream_ = nullptr;
        Chunk chunk_;
    };

    using Owner::Owner;

    // Empty at the end.
    Chunk next() {
        auto *ids = reinterpret_cast<int64_t *>(buffer_.data());
        return {buffer_.data(), detail::get<int64_t>(girg_stream_next64, nullptr, *this, ids, detail::length(buffer_))};
    }
    iterator begin() { return iterator(this); }
    iterator end() { return {}; }

private:
    std::vector<Edge<int64_t>> buffer_ = std::vector<Edge<int64_t>>(1 << 14);
};

class Model : public detail::Owner<girg_model, girg_model_free> {
public:
    struct Vertices {
        Array ids, weights_or_radii, positions_or_angles;
    };
    struct LabelledVertices {
        Array ids, weights_or_radii, positions_or_angles;
        std::optional<Array> labels; // only in spatial order with a supplied array
    };

    using Owner::Owner;
    explicit Model(const Params &params) : Owner(detail::get<girg_model *>(girg_model_new, nullptr, params)) {}

    static Model from_hrg(const Graph &graph, std::optional<double> avg_degree = {}) {
        return Model(detail::get<girg_model *>(girg_model_from_hrg, nullptr, graph, detail::pointer(avg_degree)));
    }
    Graph sample(uint64_t seed, girg_type id_type = GIRG_NARROWEST, girg_job *job = nullptr) const {
        return Graph(detail::get<girg_graph *>(girg_model_sample, job, *this, seed, id_type));
    }
    double calibrate(uint64_t seed, girg_job *job = nullptr) const {
        return detail::get<double>(girg_model_calibrate, job, *this, seed);
    }
    Stream stream(uint64_t seed, Shard shard = {}, girg_job *job = nullptr) const {
        return Stream(detail::get<girg_stream *>(girg_stream_new, job, *this, seed, shard.index, shard.count));
    }
    Vertices vertices(uint64_t seed, Shard shard = {}, girg_job *job = nullptr) const {
        girg_array *ids, *first, *second;
        check(girg_model_vertices(job, *this, seed, shard.index, shard.count, &ids, &first, &second));
        return {Array(ids), Array(first), Array(second)};
    }
    LabelledVertices labelled_vertices(uint64_t seed, Shard shard = {}, girg_job *job = nullptr) const {
        girg_array *ids, *first, *second, *labels;
        check(girg_model_labelled_vertices(job, *this, seed, shard.index, shard.count, &ids, &first, &second, &labels));
        return {Array(ids), Array(first), Array(second), labels ? std::optional(Array(labels)) : std::nullopt};
    }
    void write(const std::string &path, uint64_t seed, const char *format = nullptr, Shard shard = {},
               girg_job *job = nullptr) const {
        check(girg_model_write(job, *this, seed, shard.index, shard.count, path.c_str(), format));
    }
};

// These only own their handle: Finder(handle) takes over what the C constructor gave.
using Finder = detail::Owner<girg_finder, girg_finder_free>;
using Compressed = detail::Owner<girg_compressed, girg_compressed_free>;
using Distance = detail::Owner<girg_distance, girg_distance_free>;
using Index = detail::Owner<girg_index, girg_index_free>;
using Dynamic = detail::Owner<girg_dynamic, girg_dynamic_free>;

} // namespace girg

#endif
