"""The examples in the docstrings, the README and docs/ run."""

import doctest
import importlib
import pkgutil
import re

import pytest

import girg
from support import ROOT

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])
MODULES = ["girg", *(f"girg.{module.name}" for module in pkgutil.iter_modules(girg.__path__))]
BLOCK = re.compile(r"(<!-- not run: .+ -->\s*)?^```python\n((?s:.*?))^```", re.MULTILINE)


def runnable_blocks(text):
    """Each block's code, after as many blank lines as make a traceback point into the page."""
    blocks = [match for match in BLOCK.finditer(text) if not match[1]]
    return ["\n" * text.count("\n", 0, match.start(2)) + match[2] for match in blocks]


@pytest.fixture(autouse=True)
def _scratch_directory(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "Agg")


def test_only_marked_blocks_are_skipped():
    page = "<!-- not run: needs a cluster -->\n```python\na\n```\n```sh\nb\n```\n```python\nc\n```\n"
    assert runnable_blocks(page) == ["\n" * 8 + "c\n"]


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if runnable_blocks(page.read_text("utf-8"))], ids=lambda page: page.name
)
def test_page(page):
    namespace = {"__name__": "__main__"}
    for code in runnable_blocks(page.read_text("utf-8")):
        exec(compile(code, page, "exec"), namespace)


def test_docstrings():
    results = [doctest.testmod(importlib.import_module(name), extraglobs={"girg": girg}) for name in MODULES]
    assert sum(result.failed for result in results) == 0
    assert sum(result.attempted for result in results) > 40
