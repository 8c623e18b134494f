"""Making models and sampling from them. The Go tests hold the sampler against its distributions."""

import copy
import gc
import math
import pickle
import subprocess
import tracemalloc

import numpy as np
import pandas as pd
import pytest

import girg
from support import assert_same_graph, edge_set, girg_all_pairs, hrg_all_pairs, run_python

RNG = np.random.default_rng(1)
WEIGHTS = RNG.integers(1, 9, 200).astype(float)
POSITIONS = RNG.integers(0, 1 << 16, (200, 2)) / (1 << 16)  # exact in float32 too

MODELS = {
    "drawn GIRG": lambda: girg.GIRG(300, dim=2, temperature=0.5, space="cube", falloff="logistic"),
    "deterministic": lambda: girg.GIRG(300, weights="deterministic", distance="min(0, max(1, 2))"),
    "equal weights": lambda: girg.GIRG(300, ple=math.inf, constant=3),
    "supplied GIRG": lambda: girg.GIRG(weights=WEIGHTS, positions=POSITIONS - 3),
    "drawn HRG": lambda: girg.HRG(300, ple=3, temperature=0.2),
    "supplied HRG": lambda: girg.HRG(radii=WEIGHTS, angles=9 * POSITIONS[:, 0], radius=8),
}


@pytest.fixture(params=MODELS)
def model(request):
    return MODELS[request.param]()


def test_defaults_are_filled_in():
    model = girg.GIRG(100)
    assert (model.n, model.avg_degree, model.constant, model.ple, model.dim) == (100, 10, None, 2.5, 1)
    assert (model.temperature, model.distance, model.space, model.falloff) == (0, "max", "torus", "power")
    assert (model.weights, model.positions, model.fit_report) == (None, None, None)
    model = girg.HRG(1e3, radius=9)
    assert (model.n, model.avg_degree, model.radius, model.radii, model.angles) == (1000, None, 9, None, None)


def test_n_and_dim_follow_from_arrays_and_distance():
    assert girg.GIRG(weights=WEIGHTS, dim=3).sample(1).positions.shape == (200, 3)
    assert girg.GIRG(positions=POSITIONS).sample(1).weights.shape == (200,)
    assert girg.GIRG(positions=POSITIONS[:, 0]).positions.shape == (200, 1)
    assert girg.GIRG(100, distance=girg.BooleanDistance("min(0, max(1, 2))")).dim == 3
    assert girg.HRG(angles=WEIGHTS).n == girg.HRG(radii=WEIGHTS).n == 200


def test_reprs():
    assert repr(MODELS["deterministic"]()) == (
        "GIRG(n=300, avg_degree=10.0, ple=2.5, dim=3, temperature=0.0, distance='min(0, max(1, 2))', "
        "weights='deterministic')"
    )
    assert "positions=<array of shape (200, 2)>" in repr(MODELS["supplied GIRG"]())
    g = girg.HRG(100).sample(7)
    assert repr(g) == f"Graph(n=100, m={g.m}, seed=7, model={g.model})"


def test_models_are_immutable(model):
    for name in ("n", "ple", "fit_report", "anything"):
        with pytest.raises(AttributeError):
            setattr(model, name, 3)
    with pytest.raises(AttributeError):
        del model.n


def test_models_compare_by_value():
    first, second = ([make() for make in MODELS.values()] for _ in range(2))
    assert [[a == b for b in second] for a in first] == np.eye(len(first), dtype=bool).tolist()
    assert len({*first, *second}) == len(first)
    assert girg.GIRG(weights=WEIGHTS) != girg.GIRG(weights=WEIGHTS[::-1])


@pytest.mark.parametrize("clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))])
def test_models_and_graphs_pickle(model, clone):
    g = model.sample(5)
    assert_same_graph(clone(model).sample(5), g)
    component = g.largest_component()
    assert_same_graph(clone(component), component)
    assert not clone(g).edges.flags.writeable


def test_arrays_of_a_sample(model):
    g = model.sample(3)
    assert (g.edges.shape, g.edges.dtype, g.edges.flags.c_contiguous) == ((g.m, 2), np.int32, True)
    assert (g.edges[:, 0] < g.edges[:, 1]).all()
    assert (g.model, g.seed, g.labels) == (model, 3, None)
    present = [x is not None for x in (g.weights, g.positions, g.constant, g.radii, g.angles, g.radius)]
    assert present == [isinstance(model, girg.GIRG)] * 3 + [isinstance(model, girg.HRG)] * 3
    assert model.calibrate(3) == (g.constant or g.radius)
    np.testing.assert_array_equal(model.sample(3, dtype="int64").edges, g.edges.astype(np.int64), strict=True)


@pytest.mark.parametrize(
    ("options", "distance", "exponent"),
    [
        ({"dim": 2}, lambda gaps: gaps.max(-1), 2),
        ({"dim": 3, "space": "cube"}, lambda gaps: gaps.max(-1), 3),
        ({"dim": 2, "distance": "euclidean"}, lambda gaps: np.linalg.norm(gaps, axis=-1), 2),
        ({"dim": 3, "distance": "min"}, lambda gaps: gaps.min(-1), 1),
        ({"distance": "max(0, min(1, 2))"}, lambda gaps: np.maximum(gaps[..., 0], gaps[..., 1:].min(-1)), 2),
    ],
)
def test_girg_edges_are_exact_for_the_coordinates_returned(options, distance, exponent):
    g = girg.GIRG(300, **options).sample(2)
    assert edge_set(g.edges) == girg_all_pairs(g, distance, exponent)


def test_hrg_edges_are_exact_for_the_coordinates_returned(small_hrg):
    assert edge_set(small_hrg.edges) == hrg_all_pairs(small_hrg)


@pytest.mark.parametrize(
    "convert",
    [
        lambda a: a.tolist(),
        lambda a: a.astype(np.float32),
        lambda a: a.astype(">f8"),
        lambda a: a.astype(object),
        lambda a: np.asfortranarray(a),
        lambda a: np.repeat(a, 2, axis=0)[::2],
        lambda a: np.frombuffer(b"\0" + a.tobytes(), offset=1).reshape(a.shape),
        lambda a: np.ma.masked_array(a),
        lambda a: pd.Series(a, dtype="Int64") if a.ndim == 1 else pd.DataFrame(a),
        lambda a: a.astype(np.uint8) if a.ndim == 1 else a,
    ],
)
def test_any_real_array_like_gives_the_same_model(convert):
    model = girg.GIRG(weights=convert(WEIGHTS), positions=convert(POSITIONS))
    assert_same_graph(model.sample(1), girg.GIRG(weights=WEIGHTS, positions=POSITIONS).sample(1))


def test_changing_an_array_after_passing_it_changes_nothing():
    weights, positions = WEIGHTS.copy(), POSITIONS.copy()
    model = girg.GIRG(weights=weights, positions=positions)
    before = model.sample(1)
    weights[:] = positions[:] = math.nan
    assert_same_graph(model.sample(1), before)
    np.testing.assert_array_equal(model.weights, WEIGHTS)


def test_arrays_that_the_library_trusts_cannot_be_changed():
    g = MODELS["supplied GIRG"]().sample(1).largest_component()
    for array in (g.edges, g.weights, g.positions, g.labels, g.model.weights, g.compress().order):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = -1
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True


def test_large_arrays_are_not_copied_and_outlive_their_owners():
    model = girg.GIRG(weights=np.linspace(1, 9, 100_000))
    expected = model.sample(1).edges.copy()
    tracemalloc.start()
    edges = model.sample(1).edges[::2]
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < expected.nbytes / 20
    weights = model.weights
    del model
    gc.collect()
    girg.GIRG(weights=np.ones(100_000)).sample(2)  # would reuse any memory that was freed
    np.testing.assert_array_equal(edges, expected[::2])
    np.testing.assert_array_equal(weights, np.linspace(1, 9, 100_000))


def test_seeds():
    model = girg.GIRG(200)
    fresh = model.sample()
    assert fresh.seed != model.sample().seed
    assert_same_graph(model.sample(fresh.seed), fresh)
    assert_same_graph(model.sample(np.uint64(2**64 - 1)), model.sample(2**64 - 1))
    stream = model.stream(None)
    np.testing.assert_array_equal(next(stream), model.sample(stream.seed).edges)
    rng = np.random.default_rng(1)
    first, second = model.sample(rng), model.sample(rng)
    assert first.seed == model.sample(np.random.default_rng(1)).seed != second.seed


def test_the_thread_count_changes_no_byte():
    model = girg.HRG(50_000, temperature=0.5)
    assert_same_graph(model.sample(1, threads=1), model.sample(1, threads=3))


def test_threads_follow_the_environment_at_each_call(monkeypatch):
    monkeypatch.setenv("OMP_NUM_THREADS", "5,2")
    monkeypatch.setenv("GIRG_NUM_THREADS", "nonsense")
    assert girg.info()["threads"] == 5
    monkeypatch.setenv("GIRG_NUM_THREADS", "3")
    assert girg.info()["threads"] == 3


def test_the_default_thread_count_is_that_of_the_usable_cores():
    code = """
        import os
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
        import girg
        print(girg.info()["threads"], girg.info()["threads"])
    """
    unset = dict.fromkeys(["GIRG_NUM_THREADS", "OMP_NUM_THREADS", "GOMAXPROCS"], "")
    assert run_python(code, env=unset).split() == ["1", "1"]


@pytest.mark.parametrize(
    ("flags", "name"),
    [
        ("-n 300 --dim 2 --temperature 0.5 --space cube --falloff logistic", "drawn GIRG"),
        ("--model hrg -n 300 --ple 3 --temperature 0.2", "drawn HRG"),
    ],
)
def test_the_command_gives_the_same_graph(flags, name, girg_command, tmp_path):
    path = tmp_path / "graph.npz"
    subprocess.run([girg_command, "generate", *flags.split(), "--seed", "9", "-o", path], check=True)
    assert_same_graph(girg.read(path), MODELS[name]().sample(9))


def test_npz_keeps_everything(model, tmp_path):
    g = model.sample(2**64 - 1).largest_component()
    g.write(tmp_path / "graph.npz")
    assert_same_graph(girg.read(tmp_path / "graph.npz"), g)


@pytest.mark.parametrize("count", [1, 3, 40])
def test_shards_add_up_to_the_sample(model, count):
    g = model.sample(4)
    shards = [(index, count) for index in range(count)]
    chunks = [chunk for shard in shards for chunk in model.stream(4, shard=shard)]
    assert all(len(chunk) > 0 and chunk.dtype == np.int32 for chunk in chunks)
    assert edge_set(np.concatenate(chunks)) == edge_set(g.edges)

    tables = [model.vertices(4, shard=shard) for shard in shards]
    columns = {name: np.concatenate([table[name] for table in tables]) for name in tables[0]}
    ids = columns.pop("id")
    assert (sorted(ids), len(columns)) == (list(range(g.n)), 2)
    for name, values in columns.items():
        np.testing.assert_array_equal(values, getattr(g, name)[ids], strict=True)


def test_chunks_are_the_callers_to_keep():
    model = girg.GIRG(20_000, avg_degree=80)
    chunks = list(model.stream(1, dtype=np.int64))
    assert len(chunks) > 2
    assert all(chunk.flags.writeable for chunk in chunks)
    np.testing.assert_array_equal(np.concatenate(chunks), model.sample(1, dtype=np.int64).edges, strict=True)


def test_a_closed_stream_ends():
    stream = girg.GIRG(20_000, avg_degree=80).stream(1)
    next(stream)
    stream.close()
    assert list(stream) == []


def test_ids_beyond_32_bits():
    model = girg.GIRG(10**11)
    chunk = next(model.stream(1, shard=(5, 10**6)))
    assert chunk.dtype == np.int64
    assert 2**32 < chunk.max() < model.n
    with pytest.raises(ValueError, match=r"dtype.*int32"):
        model.stream(1, dtype=np.int32)


def test_write_streams_shards_to_files(tmp_path):
    model = girg.HRG(500)
    for index in range(2):
        model.write(tmp_path / f"part{index}", 1, format="npy", shard=(index, 2))
    parts = [np.load(tmp_path / f"part{index}") for index in range(2)]
    assert edge_set(np.concatenate(parts)) == edge_set(model.sample(1).edges)


def test_from_hrg(small_hrg):
    g = pickle.loads(pickle.dumps(small_hrg))
    model = girg.GIRG.from_hrg(g)
    np.testing.assert_allclose(model.weights, np.exp((g.radius - g.radii) / 2))
    np.testing.assert_allclose(model.positions[:, 0], g.angles / (2 * math.pi))
    assert model.constant == pytest.approx(g.n * math.exp(-g.radius / 2) / math.pi)
    denser = girg.GIRG.from_hrg(g, avg_degree=20)
    assert (denser.avg_degree, denser.constant) == (20, None)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("kind", [girg.GIRG, girg.HRG])
def test_fit_reports_target_against_achieved(kind, small_hrg):
    model = kind.fit(small_hrg, scale=2, seed=1)
    component = small_hrg.largest_component()
    report = model.fit_report
    assert type(model) is kind
    assert report["target"]["clustering"] == pytest.approx(component.clustering())
    assert report["achieved"]["n"] == pytest.approx(2 * component.n, rel=0.2)
    assert pickle.loads(pickle.dumps(model)).fit_report == report


def test_fit_warns_of_what_it_cannot_reach():
    star = girg.Graph(200, [(0, v) for v in range(1, 200)])
    with pytest.warns(UserWarning, match=".") as caught:
        model = girg.GIRG.fit(star, dim=2, seed=1)
    assert [str(warning.message) for warning in caught] == model.fit_report["warnings"]
    assert (caught[0].filename, model.dim) == (__file__, 2)


@pytest.mark.parametrize(("n", "narrowest"), [(2**31, np.int32), (2**31 + 1, np.int64)])
def test_streams_and_graphs_have_int32_ids_up_to_the_same_n(n, narrowest):
    model = girg.GIRG(n, constant=1)
    chunk = next(model.stream(1, shard=(5, 100_000)))
    assert chunk.dtype == narrowest
    assert np.array_equal(chunk, next(model.stream(1, shard=(5, 100_000), dtype=np.int64)))
    assert girg.Graph(n, np.array([[0, 2**31 - 1]], np.int32)).edges.dtype == narrowest
