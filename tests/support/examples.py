"""Worked examples from the literature, each with its source. See tests/data/README.md."""

import tomllib
from pathlib import Path
from types import SimpleNamespace

DATA = Path(__file__).parent.parent / "data"
EXAMPLES = tomllib.loads((DATA / "examples.toml").read_text(encoding="utf-8"))


def example(name):
    """The example's `given` inputs and `exact` results, as dicts."""
    return SimpleNamespace(**EXAMPLES[name])
