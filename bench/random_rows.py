"""The headline: girg against girgs on parameters that nobody has tuned for."""

from __future__ import annotations

import itertools
import math
import random
import statistics
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial

import peers
import vector_paths
from harness import number, table
from worker import Worker
from workloads import Row, Settings, Work, sample_cost

PAIRS = 24
# A contender sits out a row's remaining rounds after this many seconds, which keeps the section to minutes.
PATIENCE = 0.4


@dataclass(frozen=True)
class Measured:
    """The costs of one row in ns per edge. That of girgs is None where it is absent."""

    row: Row
    default: Mapping[Work, float]
    portable: Mapping[Work, float]
    girgs: float | None

    def figure(self, work: Work, portable: bool = False) -> float:
        """Return how many times as fast as girgs we are or, without girgs, our cost."""
        cost = (self.portable if portable else self.default)[work]
        return self.girgs / cost if self.girgs else cost


def draw_rows(seed: int, quick: bool = False) -> list[Row]:
    """Draw the rows in pairs of one model, at T 0 and above, so that every run has the same mixture."""
    rng = random.Random(seed)

    def log_uniform(low: float, high: float) -> float:
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    # The GIRGs' pairs are no multiple of three, so the seed decides which dimension gets one more.
    dims = itertools.cycle(rng.sample((1, 2, 3), 3))
    rows = []
    for pair in range(3 if quick else PAIRS):
        hyperbolic = pair % 3 == 0
        dim = 1 if hyperbolic else next(dims)
        for temperature in (0, round(rng.uniform(0.1, 0.9), 2)):
            degree, ple = round(log_uniform(5, 50)), round(rng.uniform(2.15, 2.95), 2)
            n = 1000 if quick else round(2 * log_uniform(5e5, 3e6) / degree)
            rows.append(Row(n, hyperbolic, dim, temperature, degree, ple, seed=rng.randrange(10**8)))
    return rows


def against_girgs(settings: Settings) -> str:
    """Time every work on random rows. The rows go to the terminal, and their summary to the page."""
    print(f"Random rows of --seed {settings.seed}, in ns per edge: {'; '.join(w.value for w in Work)}")
    results = []
    with vector_paths.worker_on() as default, vector_paths.worker_on(vector_paths.PORTABLE) as portable:
        for row in draw_rows(settings.seed, settings.quick):
            results.append(_measure(row, default, portable, settings))
            print(_line(results[-1]), flush=True)
    return f"{len(results)} rows, from `--seed {settings.seed}`.\n\n{summary(results)}"


def summary(results: list[Measured]) -> str:
    """Tabulate the geometric means and the worst rows, and the means of each family and temperature."""
    compared = all(result.girgs for result in results)
    title, unit = ("times as fast as girgs", "x") if compared else ("ns per edge (girgs is absent)", "")

    def mean(part: list[Measured], work: Work, portable: bool = False) -> str:
        return number(statistics.geometric_mean(result.figure(work, portable) for result in part)) + unit

    headline = []
    for work in Work:
        worst = (min if compared else max)(results, key=partial(Measured.figure, work=work))
        means = mean(results, work), mean(results, work, portable=True)
        headline.append([work.value, means[0], mean([worst], work), worst.row, means[1]])

    kinds = sorted({result.row.kind() for result in results})
    parts = {kind: [result for result in results if result.row.kind() == kind] for kind in kinds}
    parts["T 0"] = [result for result in results if not result.row.temperature]
    parts["T above 0"] = [result for result in results if result.row.temperature]
    breakdown = ([name, len(part), *(mean(part, work) for work in Work)] for name, part in parts.items())
    return "\n\n".join(
        [
            table([title, "geometric mean", "worst", "worst row", "portable path, mean"], headline),
            table(["geometric means", "rows", *(work.value for work in Work)], breakdown),
        ]
    )


def _measure(row: Row, default: Worker, portable: Worker, settings: Settings) -> Measured:
    measurements: dict[object, Callable[[], float]] = {
        (worker, work): partial(worker.call, sample_cost, row, work)
        for worker in (default, portable)
        for work in Work
    }
    measurements.update(peers.girgs_measurement(row).items())
    costs = settings.in_turn(measurements, row, patience=PATIENCE)
    on_default, on_portable = ({work: costs[worker, work] for work in Work} for worker in (default, portable))
    return Measured(row, on_default, on_portable, costs.get("girgs"))


def _line(result: Measured) -> str:
    def cells(value: Callable[[Work], float]) -> str:
        return "".join(f"{number(value(work)):>6}" for work in Work)

    line = f"{result.row!s:<54} girg{cells(result.default.__getitem__)}"
    line += f"  portable{cells(result.portable.__getitem__)}"
    if result.girgs:
        line += f"  girgs{number(result.girgs):>7}  ratios{cells(result.figure)}"
    return line
