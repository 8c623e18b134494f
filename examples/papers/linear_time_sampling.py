"""Theorems 2.2 to 2.6 of Bringmann, Keusch and Lengler, "Sampling GIRGs in linear time".

As n grows, a GIRG keeps a giant component with doubly logarithmic distances, constant clustering, separators
of sublinear size, and a constant number of bits an edge.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np
import reproduction
from matplotlib.axes import Axes
from numpy.typing import NDArray

import girg

Row = tuple[str, str, str]


class Setting(NamedTuple):
    ple: float
    dim: int
    temperature: float

    def sample(self, n: int, seed: int) -> girg.Graph:
        # The paper fixes the weights, and gives these as its example.
        return girg.GIRG(n, avg_degree=10, weights="deterministic", **self._asdict()).sample(seed=seed)

    def separator_exponent(self) -> float:
        """Return the bound of theorem 2.5, in which alpha is 1 / temperature."""
        alpha = 1 / self.temperature if self.temperature else math.inf
        return max(2 - alpha, 3 - self.ple, 1 - 1 / self.dim)

    def __str__(self) -> str:
        return f"ple {self.ple}, dim {self.dim}, T {self.temperature}"


STRUCTURE_SETTINGS = [Setting(2.5, 1, 0), Setting(2.5, 2, 0), Setting(2.5, 2, 0.5)]
# Each term of the bound is the largest in at least one.
SEPARATOR_SETTINGS = [Setting(2.3, 1, 0), Setting(2.7, 1, 0), Setting(2.9, 3, 0), Setting(2.9, 1, 0.8)]


def structure(g: girg.Graph) -> tuple[float, float, float, float]:
    """Return the giant's share of the vertices, its mean distance, the clustering and the bits an entry."""
    giant = g.largest_component()
    pairs = np.random.default_rng(1).integers(giant.n, size=(2_000, 2))
    return giant.n / g.n, giant.distances(pairs).mean(), g.clustering(), 8 * g.compress().nbytes / (2 * g.m)


def plot_structure(axes: list[Axes], sizes: list[int], seeds: int) -> list[Row]:
    proven_distances = 2 * np.log(np.log(sizes)) / abs(math.log(STRUCTURE_SETTINGS[0].ple - 2))
    quantities = [
        ("Share of the giant component", "constant"),
        ("Mean distance in it", f"{span(proven_distances)}, times 1 ± o(1)"),
        ("Clustering", "constant"),
        ("Bits an adjacency entry", "constant"),
    ]
    values = [
        [[structure(s.sample(n, seed)) for seed in range(seeds)] for n in sizes] for s in STRUCTURE_SETTINGS
    ]
    by_quantity = np.mean(values, axis=2).transpose(2, 0, 1)
    rows = []
    for ax, (title, paper), curves in zip(axes, quantities, by_quantity, strict=True):
        for setting, curve in zip(STRUCTURE_SETTINGS, curves, strict=True):
            ax.semilogx(sizes, curve, "o-", label=str(setting))
        ax.set(title=title, xlabel="n", ylim=(0, 1.1 * curves.max()))
        rows.append((title, paper, "; ".join(map(span, curves))))
    axes[0].legend()
    axes[1].semilogx(sizes, proven_distances, "k--", label="2 ln ln n / |ln(ple - 2)|")
    axes[1].set(ylim=(0, 1.1 * proven_distances.max()))
    axes[1].legend(handles=axes[1].lines[-1:])
    return rows


def expected_cut(g: girg.Graph) -> float:
    """Return the mean cut of a threshold graph on the circle with these weights, over all positions.

    A pair that is adjacent up to a distance r <= 1/2 gives a cut edge with probability 2 r^2.
    """
    assert g.weights is not None
    assert g.constant is not None
    w = np.sort(g.weights)
    reach = g.constant * w / g.n  # times the other weight
    lighter = np.searchsorted(w, 0.5 / reach)
    squares = np.concatenate([[0], np.cumsum(w**2)])
    with_all = reach**2 * squares[lighter] + (g.n - lighter) / 4
    return float((with_all - np.minimum(reach * w, 0.5) ** 2).sum())


def plot_separators(cut_axes: Axes, balance_axes: Axes, sizes: list[int], seeds: int) -> list[Row]:
    def separate(g: girg.Graph) -> tuple[int, float]:
        """Return the edges cut, and the share of the giant that stays together on its worse side."""
        giant = g.largest_component()
        side, cut = giant.bisect()
        ends = side[giant.edges]
        halves = (girg.Graph(giant.n, giant.edges[(ends == half).all(axis=1)]) for half in (False, True))
        return cut, min(half.largest_component().n for half in halves) / giant.n

    rows = []
    for setting in SEPARATOR_SETTINGS:
        # The cut of a small graph varies most, and costs least to draw again.
        runs = [
            [separate(setting.sample(n, seed)) for seed in range(seeds * sizes[-1] // n)[:20]] for n in sizes
        ]
        cuts, shares = np.transpose([np.mean(run, axis=0) for run in runs])
        cut_axes.loglog(sizes, cuts, "o-")
        balance_axes.semilogx(sizes, shares, "o-", label=str(setting))
        measured = f"{reproduction.slope(sizes, cuts):.2f}"
        if setting.dim == 1 and setting.temperature == 0:
            exact = [expected_cut(setting.sample(n, 0)) for n in sizes]
            measured += f" (exact mean: {reproduction.slope(sizes, exact):.2f})"
        rows.append(
            (f"Separator exponent, {setting}", f"{setting.separator_exponent():.2f} + o(1)", measured)
        )
    cut_axes.set(title="Edges that halve the giant", xlabel="n")
    balance_axes.set(title="Share of the giant in the smaller part", xlabel="n", ylim=(0, 0.55))
    balance_axes.legend()
    return rows


def span(values: NDArray[np.float64]) -> str:
    return f"{values[0]:.2f} to {values[-1]:.2f}"


def main() -> None:
    options = reproduction.options(__doc__)
    sizes, seeds = ([300, 1_000], 1) if options.quick else ([10**4, 3 * 10**4, 10**5, 3 * 10**5, 10**6], 1)
    figure, axes = reproduction.panels(3, 2)
    rows = plot_structure(axes[:4], sizes, seeds) + plot_separators(axes[4], axes[5], sizes, seeds)
    reproduction.save(figure, options.output / "linear_time_sampling.png")
    reproduction.print_comparison(rows)


if __name__ == "__main__":
    main()
