"""Fit both models to real networks, and measure fresh samples of each fit against the network."""

from __future__ import annotations

import warnings
from functools import partial

import harness
import numpy as np

import girg

NETWORKS = harness.ROOT.parent / "shared" / "data" / "networks"
HEADER = ["Network", "Model", "n", "avg_degree", "ple", "T", "Size", "Degree", "CV", "Clustering", "Seconds"]


def figures(graph: girg.Graph) -> list[float]:
    """Return the size, average degree, spread of degrees and clustering of the largest component."""
    component = graph.largest_component()
    degrees = component.degrees()
    return [component.n, degrees.mean(), degrees.std() / degrees.mean(), component.clustering()]


def networks(quick: bool) -> dict[str, girg.Graph]:
    """Return the real networks that are at hand, and a graph whose parameters are known."""
    n = 300 if quick else 10_000
    found = {} if quick else {name: NETWORKS / f"{name}.graph" for name in ("PGPgiantcompo", "hep-th")}
    graphs = {name: girg.read(path) for name, path in found.items() if path.exists()}
    own = girg.GIRG(n, avg_degree=8, ple=2.8, temperature=0.6)
    graphs[f"GIRG({n}, degree 8, ple 2.8, T 0.6)"] = own.sample(seed=1)
    return graphs


def report(quick: bool) -> str:
    """Time each fit, and give the errors of the mean over fresh samples."""
    samples = 5 if quick else 100
    rows, notes = [], []
    for name, graph in networks(quick).items():
        target = figures(graph)
        for kind in (girg.GIRG, girg.HRG):
            with warnings.catch_warnings(record=True) as caught:
                seconds, model = harness.timed(partial(kind.fit, graph, seed=1))
            notes += [f"`{kind.__name__}.fit` warns on {name}: {warning.message}." for warning in caught]
            mean = np.mean([figures(model.sample(seed=seed)) for seed in range(samples)], axis=0)
            errors = [f"{mean[i] / target[i] - 1:+.1%}" for i in range(3)] + [f"{mean[3] - target[3]:+.3f}"]
            parameters = [model.n, model.avg_degree, model.ple, model.temperature]
            rows.append([name, kind.__name__, *parameters, *errors, seconds])
    return (
        "Fitted parameters, and the errors of the largest component's figures, as means over "
        f"{samples} fresh samples. The targets are 3% in size and degree, 10% in the degrees' coefficient "
        f"of variation (CV) and 0.02 in clustering. Threads: {girg.info()['threads']}.\n\n"
        + "\n\n".join([harness.table(HEADER, rows), *notes])
    )


if __name__ == "__main__":
    harness.main(report)
