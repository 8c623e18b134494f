"""Draw the README's picture: ``python examples/picture.py [OUTPUT.png]``."""

from __future__ import annotations

import argparse
import io
from pathlib import Path

from matplotlib.figure import Figure
from PIL import Image

import girg

GALLERY = {
    "Hyperbolic random graph": girg.HRG(1200, avg_degree=8, ple=2.5),
    "GIRG on the torus": girg.GIRG(1200, avg_degree=8, ple=2.8, dim=2),
    "GIRG with distance min(0, 1)": girg.GIRG(500, avg_degree=4, ple=2.8, distance="min(0, 1)"),
}


def main() -> None:
    """Plot a sample of each model, side by side."""
    default = Path(__file__).resolve().parents[1] / "docs" / "images" / "gallery.png"
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("output", nargs="?", type=Path, default=default)
    output = parser.parse_args().output

    figure = Figure(figsize=(12, 4.4), layout="constrained")
    for ax, (title, model) in zip(figure.subplots(1, len(GALLERY)), GALLERY.items(), strict=True):
        model.sample(seed=1).plot(ax=ax)
        ax.set_title(title)

    rendered = io.BytesIO()
    figure.savefig(rendered, format="png", dpi=130)
    Image.open(rendered).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE).save(output, optimize=True)


if __name__ == "__main__":
    main()
