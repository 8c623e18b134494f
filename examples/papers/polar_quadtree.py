"""Section 4 of von Looz et al., "Fast generation of complex networks with underlying hyperbolic geometry".

The properties of threshold HRGs over the paper's degrees and exponents, measured with NetworKit.
"""

from __future__ import annotations

from dataclasses import dataclass

import networkit as nk
import numpy as np
import reproduction
from matplotlib.axes import Axes

import girg

Row = tuple[str, str, str]


@dataclass(frozen=True)
class Setup:
    """The paper has full_n vertices throughout. The slower measures get fewer here."""

    n: int = 10_000
    sparse_n: int = 50_000
    full_n: int = 1_000_000
    ples: tuple[float, ...] = (2.2, 3, 4.5, 7)
    degrees: tuple[int, ...] = (4, 8, 16, 32, 64, 128, 256)
    repeats: int = 3


def sample(n: int, degree: float, ple: float, seed: int = 0) -> girg.Graph:
    """Sample a threshold HRG."""
    return girg.HRG(n, avg_degree=degree, ple=ple).sample(seed, progress=False)


def clustering(graph: nk.Graph) -> float:
    """Return the mean local coefficient over the vertices of degree 2 or more."""
    local = np.array(nk.centrality.LocalClusteringCoefficient(graph, turbo=True).run().scores())
    return float(local[np.array(nk.centrality.DegreeCentrality(graph).run().scores()) >= 2].mean())


def assortativity(graph: nk.Graph) -> float:
    """Return the correlation of the degrees at the two ends of an edge."""
    degrees = nk.centrality.DegreeCentrality(graph).run().scores()
    return float(nk.correlation.Assortativity(graph, degrees).run().getCoefficient())


def properties(graph: nk.Graph) -> tuple[float, float, float, float]:
    """Return the clustering, the degree assortativity, the highest core and the modularity."""
    communities = nk.community.PLM(graph).run().getPartition()
    return (
        clustering(graph),
        assortativity(graph),
        nk.centrality.CoreDecomposition(graph).run().maxCoreNumber(),
        nk.community.Modularity().getQuality(communities, graph),
    )


def diameter(graph: nk.Graph) -> int:
    """Return the diameter of a connected graph, from below and within 10%."""
    bounds = nk.distance.Diameter(graph, nk.distance.DiameterAlgo.ESTIMATED_RANGE, error=0.1)
    return int(bounds.run().getDiameter()[0])


def parameter_study(setup: Setup, panels: list[Axes]) -> list[Row]:
    """Figures 3 and 6e, and table 1."""
    table = np.array(
        [
            [properties(sample(setup.n, degree, ple).to_networkit()) for ple in setup.ples]
            for degree in setup.degrees
        ]
    ).transpose(2, 0, 1)
    titles = ["Clustering", "Degree assortativity", "Highest core", "Modularity"]
    for axes, title, values in zip(panels, titles, table, strict=True):
        axes.plot(setup.degrees, values, "o-", label=[f"ple {ple}" for ple in setup.ples])
        axes.set(title=title, xlabel="average degree")
        axes.set_xscale("log", base=2)
    panels[1].legend()
    panels[2].set_yscale("log", base=2)

    def span(values: np.ndarray) -> str:
        return f"{values.min():.2f} to {values.max():.2f}"

    extremes = (setup.ples[0], setup.ples[-1])
    at_full_size = [assortativity(sample(setup.full_n, 4, ple).to_networkit()) for ple in extremes]
    cores = table[2] / np.array(setup.degrees)[:, None]
    return [
        ("Clustering, over degrees of 2 or more", "0.6 to 0.9", span(table[0])),
        (
            "Degree assortativity",
            "-0.05 to 0.7",
            f"{span(table[1])}; {span(np.array(at_full_size))} at degree 4 and n = {setup.full_n:,}",
        ),
        (
            "Highest core over average degree",
            "follows the density closely",
            f"{span(cores[:, -1])} at ple {setup.ples[-1]}, {span(cores[:, 0])} at {setup.ples[0]}",
        ),
        (
            "Modularity",
            "mostly high, lower when dense",
            f"{span(table[3, 0])} at degree {setup.degrees[0]}, {span(table[3, -1])} at {setup.degrees[-1]}",
        ),
    ]


def connectivity(setup: Setup, axes: Axes) -> list[Row]:
    """Figure 6a, at the paper's size."""
    degrees = [4, 8, 16, 32, 64]
    largest = np.array(
        [
            [sample(setup.full_n, degree, ple).largest_component().n for ple in setup.ples]
            for degree in degrees
        ]
    )
    outside = setup.full_n - largest
    axes.plot(degrees, outside, "o-")
    axes.set(title="Vertices outside the largest component", xlabel="average degree")
    axes.set_xscale("log", base=2)
    axes.set_yscale("symlog", linthresh=1)
    axes.set_ylim(-0.3, 2 * setup.full_n)

    def connected(rows: np.ndarray) -> str:
        return f"{np.count_nonzero(rows == 0)} of {rows.size}"

    return [
        ("Connected graphs, degree 16 or less", "almost none", connected(outside[:3])),
        ("Connected graphs, degree 32", "almost all", connected(outside[3])),
        ("Connected graphs, degree 64", "almost all", connected(outside[4])),
    ]


def long_range_edges(setup: Setup, axes: Axes) -> list[Row]:
    """Figures 10 and 11: the largest component at degree 10, before and after 0.5% random edges."""

    def before_and_after(ple: float, seed: int) -> list[tuple[float, float]]:
        graph = sample(setup.sparse_n, 10, ple, seed)
        both = [graph, graph.with_random_edges(0.005, seed=seed)]
        return [(diameter(g.largest_component().to_networkit()), clustering(g.to_networkit())) for g in both]

    ples = setup.ples
    table = np.mean([[before_and_after(ple, seed) for ple in ples] for seed in range(setup.repeats)], axis=0)
    diameters, clusterings = table[:, :, 0], table[:, :, 1]
    axes.plot(ples, diameters[:, 0], "ko-", label="as sampled")
    axes.plot(ples, diameters[:, 1], "ko--", label="0.5% random edges")
    axes.set(title="Diameter at degree 10", xlabel="ple")
    axes.legend()
    return [
        (
            "Diameter after 0.5% random edges",
            "about half",
            "; ".join(
                f"{before:.0f} to {after:.0f} at ple {ple}"
                for ple, (before, after) in zip(ples, diameters, strict=True)
            ),
        ),
        ("Their effect on clustering", "under 0.03", f"{np.abs(np.diff(clusterings)).max():.3f}"),
    ]


def main() -> None:
    """Measure, plot and compare."""
    options = reproduction.options(__doc__)
    setup = Setup(1000, 1000, 2000, (2.2, 7), (4, 32), 1) if options.quick else Setup()
    # On one thread, NetworKit's communities are the same in every run.
    nk.setNumberOfThreads(1)
    nk.setSeed(0, False)
    figure, axes = reproduction.panels(3, 2)
    rows = [
        *parameter_study(setup, axes[:4]),
        *connectivity(setup, axes[4]),
        *long_range_edges(setup, axes[5]),
    ]
    reproduction.save(figure, options.output / "polar_quadtree.png")
    reproduction.print_comparison(rows)


if __name__ == "__main__":
    main()
