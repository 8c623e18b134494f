"""The notebook, the paper scripts and the benchmarks still run, at toy size."""

import importlib
import os
import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import girg

ROOT = Path(__file__).resolve().parents[2]
PAPERS = ROOT / "examples" / "papers"

pytest.importorskip("networkit")
image = pytest.importorskip("matplotlib.image")


@pytest.fixture
def run(monkeypatch):
    """Run a script in this process, which has already paid for the heavy imports."""

    def run_script(script, *arguments):
        monkeypatch.syspath_prepend(script.parent)
        monkeypatch.setattr(sys, "argv", [str(script), *map(str, arguments)])
        with importlib.import_module("matplotlib").rc_context():
            runpy.run_path(str(script), run_name="__main__")

    return run_script


def test_the_tour_runs(tmp_path):
    notebook = pytest.importorskip("nbformat").read(ROOT / "examples" / "tour.ipynb", as_version=4)
    client = pytest.importorskip("nbclient").NotebookClient(notebook, timeout=120)
    environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    client.execute(cwd=str(tmp_path), env=environment)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert sum("image/png" in output.get("data", {}) for output in outputs) == 2


def test_the_readme_picture_is_drawn(run, tmp_path):
    run(ROOT / "examples" / "picture.py", tmp_path / "gallery.png")
    assert image.imread(tmp_path / "gallery.png").std() > 0.05


@pytest.mark.parametrize("name", sorted({script.stem for script in PAPERS.glob("*.py")} - {"reproduction"}))
def test_a_paper_script_gives_its_plot_and_table(name, run, tmp_path, capsys):
    run(PAPERS / f"{name}.py", "--quick", "--output", tmp_path)
    table = capsys.readouterr().out
    assert "| Paper | Measured |" in table
    assert not re.search(r"\bnan\b", table)
    assert image.imread(tmp_path / f"{name}.png").std() > 0.05


def test_critical_constants_count_the_true_difference(monkeypatch):
    monkeypatch.syspath_prepend(PAPERS)
    coupling = importlib.import_module("efficient_generation").Coupling(600, 1)
    hrg = set(map(tuple, girg.HRG(600, avg_degree=100).sample(1).edges.tolist()))

    def difference(degree):
        constant = np.mean(coupling.girg[round(degree * 300) - 1 :][:2]) * (1 + 1e-9)
        model = girg.GIRG(weights=coupling.weights, positions=coupling.positions, constant=constant)
        edges = set(map(tuple, model.sample(0).edges.tolist()))
        return len(edges - hrg), len(hrg - edges)

    subgraph, _, supergraph = coupling.degrees()
    assert coupling.difference(100) == difference(100)
    assert difference(subgraph)[0] == 0 < difference(subgraph + 1 / 300)[0]
    assert difference(supergraph)[1] == 0 < difference(supergraph - 1 / 300)[1]


@pytest.mark.skipif(sys.platform != "linux", reason="peak memory is read from /proc")
def test_the_benchmarks_fill_every_marker_and_nothing_else(tmp_path):
    docs = shutil.copytree(ROOT / "docs", tmp_path / "docs")
    (docs / "images" / "speed.png").unlink(missing_ok=True)
    command = [sys.executable, ROOT / "bench" / "run.py", "--quick", "--docs", docs]
    subprocess.run(command, check=True, timeout=300)

    marked = re.compile(r"<!-- bench \w+ -->.*?<!-- end -->", re.DOTALL)
    for page in ("performance.md", "scale.md"):
        before, after = (ROOT / "docs" / page).read_text(), (docs / page).read_text()
        assert marked.split(after) == marked.split(before)
        assert {"--quick" in section and "|---" in section for section in marked.findall(after)} == {True}
    assert image.imread(docs / "images" / "speed.png").std() > 0.05
