"""Figure 8 of Bläsius et al., "Efficient shortest paths in scale-free networks".

The search space of a bidirectional search in a hyperbolic graph is m^x, with x V-shaped over
alpha = (ple - 1) / 2. On Euclidean graphs the same search gains only a constant factor (section 3.2).
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import reproduction
from matplotlib.axes import Axes
from numpy.typing import NDArray

import girg

Row = tuple[str, str, str]

DEGREE = 8
ALPHAS = np.linspace(0.55, 0.95, 9)


@dataclass(frozen=True)
class Setup:
    """The paper has 20 seeds and 300,000 queries, on the same sizes."""

    sizes: tuple[int, ...] = (100_000, 200_000, 300_000)
    seeds: int = 4
    queries: int = 8_000
    growing_sizes: tuple[int, ...] = (10_000, 30_000, 100_000, 300_000, 1_000_000)
    one_sided_queries: int = 40


QUICK = Setup(sizes=(2_000,), seeds=1, queries=100, growing_sizes=(500, 2_000), one_sided_queries=10)


def bound(alpha: NDArray[np.float64]) -> NDArray[np.float64]:
    """Return the exponent that the paper proves, up to logarithmic factors."""
    return np.maximum(2 - 1 / alpha, 1 / (2 * alpha))


def explored(
    g: girg.Graph, queries: int, strategy: Literal["greedy", "forward"] = "greedy"
) -> NDArray[np.int64]:
    """Return the search spaces of random pairs."""
    pairs = np.random.default_rng(g.m).integers(g.n, size=(queries, 2))
    return g.distances(pairs, strategy=strategy, return_explored=True)[1]


def draw_bound(ax: Axes) -> None:
    alphas = np.linspace(0.5, 1, 101)
    ax.plot(alphas, bound(alphas), "k--", label="proven exponent")
    ax.set(xlabel=r"$\alpha$", ylim=(0.5, 1.02))
    ax.legend(loc="upper center")


def plot_figure(ax: Axes, setup: Setup) -> NDArray[np.float64]:
    """Plot the paper's measure, the largest search space as a power of m, and return it."""

    def powers(alpha: float, n: int, seed: int) -> tuple[float, float]:
        g = girg.HRG(n, avg_degree=DEGREE, ple=2 * alpha + 1).sample(seed=n + seed)
        return math.log(explored(g, setup.queries).max(), g.m), math.log(g.degrees().max(), g.m)

    runs = [[powers(alpha, n, seed) for n in setup.sizes for seed in range(setup.seeds)] for alpha in ALPHAS]
    search, hub = np.transpose(runs, (2, 1, 0))
    ax.errorbar(
        ALPHAS, search.mean(0), search.std(0) / math.sqrt(len(search)), fmt="o-", label="largest search"
    )
    ax.plot(ALPHAS, hub.mean(0), "^-", label="largest degree")
    ax.set(title="Figure 8: x for a size of $m^x$")
    draw_bound(ax)
    return np.asarray(search.mean(0))


def plot_growth(ax: Axes, setup: Setup) -> NDArray[np.float64]:
    """Plot the exponent at which the largest search space grows, which no constant factor shifts.

    The largest degree of an HRG varies too much for a slope. Its GIRG counterpart can have fixed weights.
    """

    def largest(alpha: float, n: int) -> int:
        g = girg.GIRG(n, avg_degree=DEGREE, ple=2 * alpha + 1, weights="deterministic").sample(seed=1)
        return int(explored(g, setup.queries).max())

    sizes = setup.growing_sizes
    slopes = np.array([reproduction.slope(sizes, [largest(alpha, n) for n in sizes]) for alpha in ALPHAS])
    ax.plot(ALPHAS, slopes, "o-", label="largest search")
    ax.set(title="The exponent of growth with n")
    draw_bound(ax)
    return slopes


def plot_gain(ax: Axes, setup: Setup) -> list[Row]:
    """Plot how much less a bidirectional search explores than a one-sided one, in the largest component."""

    def gain(model: girg.GIRG | girg.HRG, seed: int) -> float:
        g = model.sample(seed=seed).largest_component()
        forward, greedy = (
            explored(g, setup.one_sided_queries, name).mean() for name in ("forward", "greedy")
        )
        return float(forward / greedy)

    sizes = setup.growing_sizes[:4]
    plane: dict[str, Any] = {"ple": math.inf, "dim": 2, "distance": "euclidean", "space": "cube"}
    rows = []
    for name, paper, models in (
        ("hyperbolic, alpha = 0.75", "grows with n", [girg.HRG(n, avg_degree=DEGREE) for n in sizes]),
        ("Euclidean", "constant", [girg.GIRG(n, avg_degree=DEGREE, **plane) for n in sizes]),
    ):
        gains = [np.mean([gain(model, seed) for seed in range(setup.seeds)]) for model in models]
        ax.loglog(sizes, gains, "o-", label=name)
        rows.append((f"Gain over a one-sided search, {name}", paper, f"{gains[0]:.1f} to {gains[-1]:.1f}"))
    ax.set(title="Gain over a one-sided search", xlabel="n")
    ax.legend(loc="center right")
    return rows


def main() -> None:
    options = reproduction.options(__doc__)
    setup = QUICK if options.quick else Setup()
    figure, axes = reproduction.panels(3)
    powers, slopes, gains = (
        plot_figure(axes[0], setup),
        plot_growth(axes[1], setup),
        plot_gain(axes[2], setup),
    )
    reproduction.save(figure, options.output / "shortest_paths.png")
    rows = [
        (
            f"x; growth exponent at alpha = {ALPHAS[i]:.2f}",
            f"{bound(ALPHAS)[i]:.2f}",
            f"{powers[i]:.2f}; {slopes[i]:.2f}",
        )
        for i in range(0, len(ALPHAS), 2)
    ]
    rows.append(
        (
            "alpha at which each is least",
            "0.75",
            f"{ALPHAS[powers.argmin()]:.2f}; {ALPHAS[slopes.argmin()]:.2f}",
        )
    )
    reproduction.print_comparison(rows + gains)


if __name__ == "__main__":
    main()
