"""Chapter 6 of Rambaud, "Generating Geometric Random Graphs with Boolean Distance Functions".

Degrees, clustering, the largest component and the diameter, for the thesis's five functions.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import reproduction
from matplotlib.axes import Axes
from scipy import sparse
from scipy.sparse import csgraph

import girg

FUNCTIONS = ["0", "min(0, max(1, 2))", "max(0, 1)", "max(0, min(1, 2))", "min(0, 1)"]
LINE, MINIMUM = FUNCTIONS[0], FUNCTIONS[-1]
Row = tuple[str, str, str]


@dataclass(frozen=True)
class Setup:
    """The thesis's default size and number of graphs a point, and a size for the degrees' tail."""

    n: int = 2**15
    repeats: int = 5
    large: int = 2**20
    ples: tuple[float, ...] = (2.2, 2.5, 2.8, 3, 3.25, 3.5, 4, 5, 7)

    def graphs(self, distance: str, ple: float, degree: float = 10, n: int | None = None) -> list[girg.Graph]:
        """Sample the graphs of one point."""
        model = girg.GIRG(n or self.n, avg_degree=degree, ple=ple, distance=distance)
        return [model.sample(seed, progress=False) for seed in range(self.repeats)]


def largest_share(graph: girg.Graph) -> float:
    """Return the share of the vertices in the largest component."""
    return graph.largest_component().n / graph.n


def transitivity(graph: girg.Graph) -> float:
    """Return the global clustering coefficient: the share of the paths of two edges that close."""
    degrees = graph.degrees()
    order = np.argsort(degrees, kind="stable")
    upwards = sparse.triu(graph.to_scipy()[order][:, order], format="csr").astype(float)
    triangles = (upwards @ upwards).multiply(upwards).sum()
    return float(6 * triangles / (degrees * (degrees - 1)).sum())


def diameter(graph: girg.Graph) -> float:
    """Bound the greatest diameter of any component from below, by sweeps to its farthest vertex."""
    matrix = graph.to_scipy()
    _, component = csgraph.connected_components(matrix, directed=False)
    last_of_each = np.cumsum(np.bincount(component)) - 1
    hops = np.zeros(graph.n)
    for _ in range(3):
        farthest = np.lexsort((hops, component))[last_of_each]
        hops = csgraph.dijkstra(matrix, indices=farthest, unweighted=True, min_only=True)
    return float(hops.max())


def degree_error(setup: Setup, axes: Axes) -> Row:
    """Figure 6.1: how far a graph's average degree is from the 10 asked for."""
    sizes = [setup.n // 32, setup.n // 4, setup.n, setup.n * 4]
    errors = np.array(
        [[[abs(g.m / n * 20 - 100) for g in setup.graphs(f, 2.5, n=n)] for f in FUNCTIONS] for n in sizes]
    ).mean(axis=2)
    axes.loglog(sizes, errors, "o-", label=FUNCTIONS)
    axes.set(title="Error of the average degree", xlabel="n", ylabel="%")
    axes.legend()
    return (
        "Error of the average degree",
        "under 1% for large graphs",
        f"at most {errors[2].max():.2f}% at n = {sizes[2]:,}, {errors[3].max():.2f}% at {sizes[3]:,}",
    )


def exponents(setup: Setup, axes: Axes) -> list[Row]:
    """Figure 6.2: the degrees follow the weights' power law, whatever the function."""
    rows = []
    for ple in (2.2, 2.5, 3.5):
        estimates = []
        for color, function in enumerate(FUNCTIONS):
            model = girg.GIRG(setup.large, ple=ple, distance=function)
            degrees = np.sort(model.sample(0, progress=False).degrees())[::-1]
            # Hill's estimator, on degrees so high that their Poisson noise hardly counts.
            tail = degrees[: setup.large // 500]
            estimates.append(1 + 1 / np.log(tail / (tail[-1] - 0.5)).mean())
            ranks = np.unique(np.geomspace(1, np.count_nonzero(degrees), 200).astype(int))
            axes.loglog(degrees[ranks - 1], ranks / setup.large, f"C{color}", linewidth=1)
        measured = f"{min(estimates):.2f} to {max(estimates):.2f}"
        rows.append((f"Exponent of the degrees, ple {ple}", f"{ple} for every function", measured))
    axes.set(title="Degrees at ple 2.2, 2.5 and 3.5", xlabel="k", ylabel="share with degree ≥ k")
    return rows


def structure(setup: Setup, panels: list[Axes]) -> list[Row]:
    """Figures 6.3c, 6.4e and 6.5e: the functions part ways as ple passes 3."""
    table = {
        (f, ple): np.mean(
            [(g.clustering(), largest_share(g), diameter(g), transitivity(g)) for g in setup.graphs(f, ple)],
            axis=0,
        )
        for f in FUNCTIONS
        for ple in setup.ples
    }
    titles = ["Clustering: mean local, and global (dashed)", "Share in the largest component", "Diameter"]
    for column, (axes, title) in enumerate(zip(panels, titles, strict=True)):
        for f in FUNCTIONS:
            axes.plot(setup.ples, [table[f, ple][column] for ple in setup.ples], "o-")
        axes.set(title=title, xlabel="ple")
    for color, f in enumerate(FUNCTIONS):
        panels[0].plot(setup.ples, [table[f, ple][3] for ple in setup.ples], f"C{color}--", linewidth=1)
    panels[2].set_yscale("log")

    def change(functions: list[str], column: int, spec: str) -> str:
        return "; ".join(f"{table[f, 2.5][column]:{spec}} to {table[f, 5][column]:{spec}}" for f in functions)

    ratios = [table[MINIMUM, ple][0] / table[LINE, ple][0] for ple in (2.5, 5)]
    first, second = "`0`; `min(0, max(1, 2))`", "`max(0, 1)`; `max(0, min(1, 2))`"
    return [
        (
            "Clustering of `min(0, 1)` over that of `0`",
            "one half",
            f"{ratios[0]:.2f} at ple 2.5, {ratios[1]:.2f} at ple 5",
        ),
        (
            "Clustering, ple 2.5 to 5: `0`; `min(0, 1)`",
            "rises",
            f"local: {change([LINE, MINIMUM], 0, '.2f')}. Global: {change([LINE, MINIMUM], 3, '.2f')}",
        ),
        (
            f"Largest component, ple 2.5 to 5: {first}",
            "falls apart; in between",
            change(FUNCTIONS[:2], 1, ".1%"),
        ),
        ("The same for the other three", "stays giant", change(FUNCTIONS[2:], 1, ".1%")),
        (f"Diameter, ple 2.5 to 5: {first}", "grows strongly", change(FUNCTIONS[:2], 2, ".0f")),
        (f"The same for {second}", "grows moderately", change(FUNCTIONS[2:4], 2, ".0f")),
        ("The same for `min(0, 1)`", "hardly grows", change([MINIMUM], 2, ".0f")),
    ]


def giant_by_degree(setup: Setup, axes: Axes) -> Row:
    """Figure 6.3f: the degree at which the first two functions have a giant component again."""
    degrees = [10, 15, 20, 25, 30, 35, 40]
    shares = np.array(
        [[np.mean([largest_share(g) for g in setup.graphs(f, 5, k)]) for f in FUNCTIONS[:2]] for k in degrees]
    )
    axes.plot(degrees, shares, "o-")
    axes.set(title="Largest component at ple 5", xlabel="average degree")
    return (
        "Largest component of `0` at ple 5",
        "giant from a degree of about 25",
        ", ".join(f"{shares[i, 0]:.0%} at {degrees[i]}" for i in (2, 3, 4)),
    )


def main() -> None:
    """Measure, plot and compare."""
    options = reproduction.options(__doc__)
    setup = Setup(n=2**10, repeats=1, large=2**12, ples=(2.5, 5)) if options.quick else Setup()
    figure, axes = reproduction.panels(3, 2)
    rows = [
        degree_error(setup, axes[0]),
        *exponents(setup, axes[1]),
        *structure(setup, axes[2:5]),
        giant_by_degree(setup, axes[5]),
    ]
    reproduction.save(figure, options.output / "boolean_distances.png")
    reproduction.print_comparison(rows)


if __name__ == "__main__":
    main()
