import shutil
import sysconfig
from pathlib import Path

import pytest

import girg
from support import ROOT


@pytest.fixture(scope="session")
def shared_data() -> Path:
    """Reference graphs and real networks, which are not part of the repository."""
    path = ROOT.parent / "shared" / "data"
    if not path.is_dir():
        pytest.skip("there is no ../shared/data beside the checkout")
    return path


@pytest.fixture(scope="session")
def girg_command() -> str:
    """The command that was installed with the package."""
    path = shutil.which("girg", path=sysconfig.get_path("scripts")) or shutil.which("girg")
    assert path, "installing the package should have put `girg` on PATH"
    return path


@pytest.fixture(scope="session")
def small_girg() -> girg.Graph:
    """Sparse enough to have isolated vertices and several components."""
    return girg.GIRG(600, avg_degree=4, dim=2, temperature=0.3).sample(1)


@pytest.fixture(scope="session")
def small_hrg() -> girg.Graph:
    return girg.HRG(600, avg_degree=4).sample(1)
