"""Boolean distance functions, the hyperbolic index and moving vertices."""

import pickle

import numpy as np
import pytest

import girg
from support import cosh_distance, edge_set, hrg_all_pairs


def test_boolean_distance():
    f = girg.BooleanDistance("Max(min(0, 1), min(2, max(3, 4)))")
    assert (f.dim, f.volumetric_depth, f.computational_length, f.computational_depth) == (5, 2, 4, 3)
    assert sorted(f.min_max_form()) == [(0, 2), (0, 3, 4), (1, 2), (1, 3, 4)]
    assert {len(term) for term in f.terms} == {2}
    assert f.volume(0.25) == pytest.approx(0.75 * 0.625)
    gaps = np.random.default_rng(1).random((50, 5)) / 2
    expected = np.min([gaps[:, list(term)].max(axis=1) for term in f.min_max_form()], axis=0)
    np.testing.assert_array_equal(f.evaluate(gaps), expected)
    assert {pickle.loads(pickle.dumps(f)), girg.BooleanDistance(f.expression)} == {f}


def test_a_bad_expression_is_pointed_at():
    with pytest.raises(ValueError, match=r"min\(0; 1\)\n +\^"):
        girg.BooleanDistance("min(0; 1)")


def test_the_index_answers_like_a_scan_while_it_changes(small_hrg):
    rng = np.random.default_rng(1)
    radii, angles = small_hrg.radii.copy(), small_hrg.angles.copy()
    points = dict(enumerate(zip(radii, angles, strict=True)))
    index = girg.HyperbolicIndex(radii, angles, radius=small_hrg.radius)
    radii[:] = np.nan
    for step in range(30):
        inserted, moved, centre = map(tuple, rng.random((3, 2)) * (12, 6))
        points[index.insert(*inserted)] = inserted
        points[100 + step] = moved
        index.move(100 + step, *moved)
        del points[step]
        index.remove(step)
        near = cosh_distance(*centre, *np.transpose(list(points.values()))) <= np.cosh(12)
        assert sorted(index.within(*centre, 12)) == sorted(np.compress(near, list(points)))
    assert len(index) == len(points)


def test_replayed_steps_give_the_graph_of_the_final_coordinates(small_hrg):
    moving = girg.DynamicHRG(small_hrg.model, small_hrg.seed, move_fraction=0.1, move_distance=1)
    first = moving.graph()
    edges = edge_set(first.edges)
    for _ in range(5):
        added, removed = map(edge_set, moving.step())
        assert added
        assert not added & edges
        assert removed <= edges
        edges = (edges - removed) | added
    assert edges == edge_set(moving.graph().edges) == hrg_all_pairs(moving.graph())
    assert edge_set(first.edges) == edge_set(small_hrg.edges)


def test_each_parameter_of_the_movement_has_its_effect(small_hrg):
    def moves(**options):
        moving = girg.DynamicHRG(small_hrg.model, 1, **options)
        moving.step()
        g = moving.graph()
        lengths = np.arccosh(cosh_distance(g.radii, g.angles, small_hrg.radii, small_hrg.angles))
        return lengths[lengths > 0]

    assert len(moves(move_fraction=0)) == 0
    assert len(moves(move_fraction=0.1)) < 100 < len(moves(move_fraction=0.5))
    assert moves(move_distance=0.01).max() < 0.011 < moves(move_distance=0.5).max()


def test_objects_that_live_in_the_library_refuse_to_pickle(small_hrg):
    for value in (
        girg.HyperbolicIndex([1], [1]),
        girg.DynamicHRG(small_hrg.model),
        small_hrg.model.stream(1),
    ):
        with pytest.raises(TypeError, match="cannot be pickled"):
            pickle.dumps(value)
