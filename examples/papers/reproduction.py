"""What the paper scripts share: their command line, the plots' style and the closing table."""

from __future__ import annotations

import argparse
import io
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from PIL import Image

DOCS_IMAGES = Path(__file__).resolve().parents[2] / "docs" / "images"

STYLE = {
    "axes.grid": True,
    "axes.prop_cycle": "cycler(color=['0072B2', 'D55E00', '009E73', 'CC79A7', 'E69F00', '56B4E9'])",
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": 10,
    "font.size": 9,
    "grid.color": "0.92",
    "legend.frameon": False,
    "lines.markersize": 4,
}


@dataclass(frozen=True)
class Options:
    """The command line of a paper script."""

    quick: bool
    output: Path


def options(description: str | None) -> Options:
    """Parse the command line. A quick run leaves the documentation's pictures alone."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--quick", action="store_true", help="tiny sizes, to test the script")
    parser.add_argument(
        "--output",
        type=Path,
        metavar="FOLDER",
        help="where the plot goes (default: docs/images, or the current folder with --quick)",
    )
    arguments = parser.parse_args()
    default = Path.cwd() if arguments.quick else DOCS_IMAGES
    return Options(arguments.quick, arguments.output or default)


def panels(columns: int, rows: int = 1) -> tuple[Figure, list[Axes]]:
    """Return a figure in the common style, and its axes row by row."""
    mpl.rcParams.update(STYLE)
    figure = Figure(figsize=(3.6 * columns, 3.0 * rows), layout="constrained")
    return figure, list(figure.subplots(rows, columns, squeeze=False).flat)


def save(figure: Figure, path: Path) -> None:
    """Write a PNG with a palette, which takes a third of the bytes of true colour."""
    rendered = io.BytesIO()
    figure.savefig(rendered, format="png", dpi=110)
    path.parent.mkdir(parents=True, exist_ok=True)
    picture = Image.open(rendered).convert("RGB")
    picture.quantize(256, Image.Quantize.MAXCOVERAGE).save(path, optimize=True)


def slope(x: ArrayLike, y: ArrayLike) -> float:
    """Return the exponent of the power law that fits best: the slope on logarithmic axes."""
    return float(np.polyfit(np.log(x), np.log(y), 1)[0])


def print_comparison(rows: Iterable[tuple[str, str, str]]) -> None:
    """Print (quantity, the paper's result, ours) as a Markdown table."""
    print("| Quantity | Paper | Measured |\n|---|---|---|")
    for row in rows:
        print("| " + " | ".join(row) + " |")
