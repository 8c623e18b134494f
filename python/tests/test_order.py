"""The order of ids, from the constructor to files and Dask."""

import copy
import pickle

import numpy as np
import pytest

import girg
from support import assert_same_graph, edge_set

_rng = np.random.default_rng(1)
N = 3000
WEIGHTS, POSITIONS = 1 + _rng.pareto(1.8, N), _rng.random((N, 2))

DRAWN = [
    (girg.GIRG, {"n": N, "dim": 2, "temperature": 0.3}),
    (girg.GIRG, {"n": N, "distance": "min(0, 1)"}),
    (girg.HRG, {"n": N}),
]
SUPPLIED = [
    (girg.GIRG, {"weights": WEIGHTS, "positions": POSITIONS, "temperature": 0.3}),
    (girg.GIRG, {"weights": WEIGHTS}),
    (girg.GIRG, {"positions": POSITIONS}),
    (girg.HRG, {"angles": 6 * POSITIONS[:, 0]}),
]
SPATIAL_SUPPLIED = [kind(**options, order="spatial") for kind, options in SUPPLIED]


def table(g):
    return np.column_stack([g.weights, g.positions] if g.radii is None else [g.radii, g.angles])


@pytest.mark.parametrize("kind", [girg.GIRG, girg.HRG])
def test_the_order_is_a_parameter_like_the_others(kind):
    default, spatial = kind(100), kind(100, order="spatial")
    assert (default.order, spatial.order) == ("random", "spatial")
    assert default == kind(100, order="random") != spatial
    assert repr(spatial) == repr(default)[:-1] + ", order='spatial')"
    assert pickle.loads(pickle.dumps(spatial)) == copy.deepcopy(spatial) == spatial
    for model in (default, spatial):
        assert model.sample(1).labels is None
        assert "labels" not in model.vertices(1)
    with pytest.raises(TypeError, match="order must be a string"):
        kind(100, order=None)


@pytest.mark.parametrize("order", ["random", "spatial"])
def test_a_file_keeps_the_order(order, tmp_path):
    girg.HRG(100, order=order).write(tmp_path / "g.npz", 1)
    assert girg.read(tmp_path / "g.npz").model.order == order


def test_a_coupled_model_keeps_the_ids_of_a_spatial_graph():
    g = girg.HRG(1000, order="spatial").sample(1)
    coupled = girg.GIRG.from_hrg(g).sample(1)
    assert (coupled.model.order, coupled.labels) == ("random", None)
    assert coupled.positions[:, 0].argsort().tolist() == g.angles.argsort().tolist()


def test_an_unknown_order_is_refused():
    with pytest.raises(ValueError, match=r"order.*hilbert.*spatial"):
        girg.GIRG(100, order="hilbert")


@pytest.mark.parametrize(("kind", "options"), DRAWN + SUPPLIED)
def test_both_orders_give_one_graph(kind, options):
    random, spatial = kind(**options).sample(1), kind(**options, order="spatial").sample(1)
    ids = {tuple(row): v for v, row in enumerate(table(random))}
    random_ids = np.array([ids[tuple(row)] for row in table(spatial)])
    assert edge_set(random_ids[spatial.edges]) == edge_set(random.edges)
    steps = [np.abs(np.diff(table(g)[:, 1:], axis=0)).mean(axis=0).min() for g in (spatial, random)]
    assert steps[0] < steps[1] / 2
    if "distance" not in options:  # no curve is close in each of two axes on its own
        assert np.median(np.diff(spatial.edges)) < np.median(np.diff(random.edges)) / 2
    np.testing.assert_array_equal(spatial.labels, None if "n" in options else random_ids, strict=True)


@pytest.mark.parametrize("model", SPATIAL_SUPPLIED, ids=repr)
def test_shards_and_dask_carry_the_labels(model):
    pytest.importorskip("dask.dataframe")
    g = model.sample(1)
    for shard in (model.vertices(1, shard=(index, 3)) for index in range(3)):
        np.testing.assert_array_equal(shard["labels"], g.labels[shard["id"]], strict=True)
    lazy = girg.dask.vertices(model, 1, 3)
    frame = lazy.compute().sort_values("id")
    assert frame.dtypes.equals(lazy.dtypes)
    np.testing.assert_array_equal(frame["label"].to_numpy(), g.labels, strict=True)
    assert edge_set(girg.dask.edges(model, 1, 3).compute()) == edge_set(g.edges)


@pytest.mark.parametrize("model", SPATIAL_SUPPLIED, ids=repr)
def test_files_and_pickles_keep_ids_labels_and_model(model, tmp_path):
    g = model.sample(1)
    for name in ("g.npz", "g.csv", "g.vertices"):
        g.write(tmp_path / name)
    for back in (girg.read(tmp_path / "g.npz"), pickle.loads(pickle.dumps(g))):
        assert_same_graph(back, g)
        assert_same_graph(back.model.sample(back.seed), g)
    assert np.array_equal(girg.read(tmp_path / "g.csv").edges, g.edges)
    assert np.array_equal(girg.read(tmp_path / "g.vertices").labels, g.labels)


def test_derived_and_moving_graphs_keep_the_rows():
    model = SPATIAL_SUPPLIED[-1]
    for g in (model.sample(1).largest_component(), girg.DynamicHRG(model, 1).graph()):
        assert np.array_equal(g.angles, model.angles[g.labels])
