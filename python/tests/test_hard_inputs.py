"""Inputs that other generators get wrong, and graphs that were made elsewhere."""

import math

import numpy as np
import pytest

import girg
from support import edge_set, girg_all_pairs, hrg_all_pairs


@pytest.mark.parametrize("n", [0, 1, 2])
def test_the_smallest_graphs(n):
    for model in (girg.GIRG(n, constant=9, dim=2), girg.HRG(radii=[0] * n, angles=[1] * n, radius=1)):
        g = model.sample(1)
        assert (g.n, g.edges.shape) == (n, (n // 2, 2))
        assert g.degrees().tolist() == [n - 1] * n
        assert g.largest_component().n == g.compress().decompress().n == n
        assert sum(map(len, model.stream(1))) == g.m
        assert len(model.vertices(1)["id"]) == n
    assert girg.GIRG(n, constant=1, dim=2).sample(1).positions.shape == (n, 2)


@pytest.mark.parametrize(
    "options",
    [
        {"weights": [1e12] + [1] * 99},
        {"weights": np.logspace(-6, 6, 100)},
        {"positions": [0, 1, 0.5, 0.5] * 25},
        {"positions": [[0, 1], [1, 1], [0, 0], [0.3, 0.3]] * 25, "space": "cube"},
        {"n": 200, "dim": 7},
    ],
)
def test_extreme_girgs_equal_all_pairs(options):
    g = girg.GIRG(constant=0.7, **options).sample(1)
    assert edge_set(g.edges) == girg_all_pairs(g)


def test_angles_wrap_and_radii_may_be_zero():
    g = girg.HRG(radii=[0, 0, 3, 3, 3, 9], angles=[0, 1, 6.28319, -0.1, 3, 0], radius=4).sample(1)
    assert ((g.angles >= 0) & (g.angles < 2 * math.pi)).all()
    assert edge_set(g.edges) == hrg_all_pairs(g)


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        (girg.HRG, {"n": 50_000, "ple": 3, "temperature": 0.9}),
        (girg.GIRG, {"n": 50_000, "temperature": 0.12}),
        (girg.GIRG, {"n": 50_000, "ple": 25, "temperature": 1}),
        (girg.GIRG, {"weights": [10] * 50_000, "falloff": "logistic", "temperature": 0.5}),
    ],
)
def test_the_degree_is_the_one_asked_for(kind, options):
    g = kind(**options).sample(1)
    assert 2 * g.m / g.n == pytest.approx(10, rel=0.02)


def test_a_degree_out_of_reach_is_an_error():
    with pytest.raises(ValueError, match="avg_degree"):
        girg.HRG(100, avg_degree=90).sample(1)


@pytest.mark.parametrize("name", ["girg-d1", "girg-d2", "girg-d4", "hrg"])
def test_reference_graphs(name, shared_data):
    table = girg.read(shared_data / "reference" / f"{name}.vertices.tsv")
    if name == "hrg":
        model = girg.HRG(radii=table.radii, angles=table.angles, radius=14)
    else:
        model = girg.GIRG(
            weights=table.weights, positions=table.positions, constant=table.n / table.weights.sum()
        )
    expected = girg.read(shared_data / "reference" / f"{name}.edges.tsv")
    labels = np.arange(expected.n) if expected.labels is None else expected.labels
    assert edge_set(model.sample().edges) == edge_set(labels[expected.edges])


@pytest.mark.parametrize(("name", "radius", "m"), [("CElegans", 14.5, 1049), ("Drosophila2", 20, 4589)])
def test_real_maps(name, radius, m, shared_data):
    table = girg.read(shared_data / "maps" / f"{name}.coord")
    assert girg.HRG(radii=table.radii, angles=table.angles, radius=radius).sample().m == m


def test_saved_coordinates_give_the_same_threshold_graph(small_hrg, tmp_path):
    small_hrg.write(tmp_path / "points.vertices.csv")
    table = girg.read(tmp_path / "points.vertices.csv")
    again = girg.HRG(radii=table.radii, angles=table.angles, radius=small_hrg.radius).sample()
    assert edge_set(again.edges) == edge_set(small_hrg.edges)
