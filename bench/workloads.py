"""The graphs that are timed, and our side of each measurement."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from enum import Enum
from pathlib import Path
from typing import Literal

from harness import Key, medians_in_turn, timed

import girg

Order = Literal["random", "spatial"]


class Work(Enum):
    """What a timed sample includes. Drawn coordinates cost nothing until they are read."""

    EDGES = "edges alone"
    SPATIAL = "spatial order with coordinates"
    RANDOM = "random order with coordinates"

    @property
    def order(self) -> Order:
        """Return the order of the ids."""
        return "spatial" if self is Work.SPATIAL else "random"

    def caption(self, *tables: str) -> str:
        """Put a line that names this work above some tables."""
        return "\n\n".join([f"Work: {self.value}.", *tables])


@dataclass(frozen=True)
class Row:
    """The parameters of one line of a table."""

    n: int
    hyperbolic: bool = False
    dim: int = 1
    temperature: float = 0
    degree: float = 10
    ple: float = 2.5
    distance: str = "max"
    space: Literal["torus", "cube"] = "torus"
    falloff: Literal["power", "logistic"] = "power"
    seed: int = 1

    def model(self, order: Order = "random") -> girg.GIRG | girg.HRG:
        """Make the model."""
        if self.hyperbolic:
            return girg.HRG(
                self.n, avg_degree=self.degree, ple=self.ple, temperature=self.temperature, order=order
            )
        return girg.GIRG(
            self.n,
            avg_degree=self.degree,
            ple=self.ple,
            temperature=self.temperature,
            dim=self.dim,
            distance=self.distance,
            space=self.space,
            falloff=self.falloff,
            order=order,
        )

    def expected_edges(self) -> float:
        """Return the number of edges that the degree asks for."""
        return self.n * self.degree / 2

    def result_bytes(self) -> int:
        """Return the expected size of the edges and coordinates."""
        return int(8 * self.n * (self.degree / 2 + 1 + self.dim))

    def kind(self) -> str:
        """Name the model and its dimension."""
        return "HRG" if self.hyperbolic else f"GIRG dim {self.dim}"

    def family(self) -> str:
        """Name the row without its size, leaving out a ple of 2.5 and a degree of 10."""
        parts = [self.kind(), f"T {self.temperature:g}"]
        if self.ple != 2.5:
            parts.append(f"ple {self.ple:g}")
        if self.degree != 10:
            parts.append(f"degree {self.degree:g}")
        return ", ".join(parts)

    def __str__(self) -> str:
        return f"{self.family()}, n {scientific(self.n)}"


@dataclass(frozen=True)
class Settings:
    """How to run a section: in earnest or at toy size, where its plot goes, and the seed of random rows."""

    quick: bool
    images: Path | None
    seed: int

    @property
    def repeats(self) -> int:
        """Return the number of rounds that a median is taken over."""
        return 1 if self.quick else 5

    def in_turn(
        self, measurements: Mapping[Key, Callable[[], float]], *rows: Row, patience: float = 4.0
    ) -> dict[Key, float]:
        """Return the medians of measurements on these rows, each taken on warm memory. Streams have none."""
        # Peers need several copies of the result.
        warm_bytes = min(4 * max((row.result_bytes() for row in rows), default=0), 2 << 30)
        return medians_in_turn(measurements, self.repeats, patience, warm_bytes)

    def sized(self, *rows: Row) -> list[Row]:
        """Return the rows, shrunk if the run is a quick one."""
        if not self.quick:
            return list(rows)
        return [replace(row, n=min(max(row.n // 10_000, 1000), 20_000)) for row in rows]

    def cases(self, *rows: Row) -> list[Row]:
        """Return the lines of a table: in a quick run only the first GIRG and the first HRG."""
        if self.quick:
            rows = tuple({row.hyperbolic: row for row in reversed(rows)}.values())
        return self.sized(*rows)


MAIN_ROWS = (
    Row(2_000_000),
    Row(2_000_000, dim=2),
    Row(1_000_000, dim=3),
    Row(1_000_000, degree=100),
    Row(2_000_000, temperature=0.5),
    Row(1_000_000, dim=2, temperature=0.5),
    Row(50_000, dim=2, temperature=0.5),
    Row(2_000_000, hyperbolic=True),
    Row(1_000_000, hyperbolic=True, degree=100),
    Row(2_000_000, hyperbolic=True, temperature=0.5),
    Row(1_000_000, hyperbolic=True, temperature=0.9, ple=2.2),
)

# One row for each way through the sampler, for the measurements that need not cover them all.
TYPICAL_ROWS = tuple(MAIN_ROWS[i] for i in (0, 1, 3, 4, 7, 9))


def sample_cost(row: Row, work: Work, threads: int = 1) -> float:
    """Return ns per edge, from the parameters to the work's arrays in NumPy."""

    def sample() -> tuple[int, object]:
        graph = row.model(work.order).sample(row.seed, threads=threads)
        return (len(graph.edges), graph) if work is Work.EDGES else arrays_of(graph)

    seconds, (edges, _) = timed(sample)
    return per_edge(seconds, edges)


def arrays_of(graph: girg.Graph) -> tuple[int, object]:
    """Return the edge count, and every array, so that none can be put off until after timing."""
    return graph.m, (graph.edges, graph.weights, graph.positions, graph.radii, graph.angles)


def per_edge(seconds: float, edges: float) -> float:
    """Convert to ns per edge."""
    return 1e9 * seconds / edges


def scientific(n: int) -> str:
    """Write 2,000,000 as 2e6, and other numbers in full."""
    digits = str(n).rstrip("0")
    return f"{digits}e{len(str(n)) - 1}" if len(digits) == 1 and n >= 10_000 else f"{n:,}"
