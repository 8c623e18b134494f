"""The order of ids, from the constructor to files and Dask."""

import copy
import pickle

import pytest

import girg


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
