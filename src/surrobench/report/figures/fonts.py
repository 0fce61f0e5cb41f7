"""Embed fonts in a PDF quickly."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from fontTools import subset

_LAYOUT_TABLES = ("GDEF", "GPOS", "GSUB", "MATH", "kern")


@contextmanager
def without_layout_tables() -> Iterator[None]:
    """Leave out of embedded fonts the tables that say where glyphs go.

    A PDF places each glyph itself, and reading and cutting down these tables takes a third of a figure's time.
    Matplotlib has no setting for this, so we wrap the function of fontTools by which it loads the font. If it stops
    calling that, only the time is lost.
    """
    load_font = subset.load_font

    def load_without(*args: Any, **options: Any) -> Any:
        font = load_font(*args, **options)
        for tag in _LAYOUT_TABLES:
            if tag in font:
                del font[tag]
        return font

    subset.load_font = load_without
    try:
        yield
    finally:
        subset.load_font = load_font
