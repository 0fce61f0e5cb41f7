"""Fitting a table to a page in type of one size: by wrapping long cells, stacking spreads, and cutting it into parts.

Lengths are in points, and are estimated for Computer Modern, which is wider than Times.
"""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

from surrobench.report.table import Cell, Table
from surrobench.report.tex import as_printed

SIZE, LEADING, PADDING = 8, 9.5, 3  # of the type, of a line, and on each side of a cell
MARK = 0.9 * SIZE
_WIDEST_CELL, _NARROWEST_WRAPPED = 110, 62
_TITLE_LINES = 3
_FILLED = 0.8  # of a wrapped line, on average
_BOLD = 1.18
_AROUND = 50  # the rules and the gaps of a float
_CAPTION_LEADING = 11.5
# The widths of cmr8, in ems.
_LETTERS = {
    0.3: "il.,:;'!|[]",
    0.36: "fj -",
    0.42: "()rstI",
    0.48: "cez",
    0.535: "0123456789ago/",
    0.83: "w+−≈±=<>≤≥×",
    0.9: "m%&#@",
    1.1: "MW—…∞",
}
_EMS = {letter: ems for ems, letters in _LETTERS.items() for letter in letters}
_CAPITAL, _OTHER = 0.8, 0.6


class Page(NamedTuple):
    """The room for a float."""

    width: float
    height: float


class Part(NamedTuple):
    """What one float holds."""

    table: Table
    widths: list[float]  # a cell that is wider than its column is wrapped
    stacked: bool  # whether a spread stands under its number

    @property
    def width(self) -> float:
        """Of the whole."""
        return sum(self.widths) + 2 * PADDING * len(self.widths)


@lru_cache(maxsize=2**16)
def text_width(text: str, bold: bool = False) -> float:
    """On one line."""
    ems = sum(_EMS.get(letter, _CAPITAL if letter.isupper() else _OTHER) for letter in as_printed(text))
    return SIZE * ems * (_BOLD if bold else 1)


def cell_width(cell: Cell, stacked: bool) -> float:
    """Unwrapped."""
    first = text_width(cell.text, cell.bold) + (mark_width(cell) + 3 if cell.mark else 0)
    spread = text_width(f"({cell.spread})") if cell.spread else 0
    return max(first, spread) if stacked else first + (spread and spread + 3)


def mark_width(cell: Cell) -> float:
    """Single signs are equally wide, so that numbers line up."""
    return max(MARK, text_width(cell.mark)) if len(cell.mark) > 1 else MARK


def parts(table: Table, page: Page) -> list[Part]:
    """As few as fit the page. The key columns stand in each."""
    plain, stacked = _strips(table, page, False), _strips(table, page, True)
    return [part for strip in (stacked if len(stacked) < len(plain) else plain) for part in _pages(strip, page)]


def _strips(table: Table, page: Page, stacked: bool) -> list[Part]:
    natural, least = zip(*(_widths(table, i, stacked) for i in range(len(table.columns))), strict=True)

    def needs(columns: list[int]) -> float:
        return sum(least[i] + 2 * PADDING for i in columns)

    keys = list(range(table.keys))
    room = page.width - needs(keys)
    blocks = [block for block in table.blocks if block[0] >= table.keys]
    blocks = [part for block in blocks for part in ([block] if needs(block) <= room else [[i] for i in block])]

    def packed(width: float) -> list[list[int]]:
        strips: list[list[int]] = [[]]
        for block in blocks:
            if strips[-1] and needs(strips[-1] + block) > width:
                strips.append([])
            strips[-1] += block
        return strips

    fewest = len(packed(room))
    even = next(strips for step in range(10, 21) if len(strips := packed(room * step / 20)) <= fewest)
    found = []
    for strip in even:
        kept = keys + strip
        wanted = [min(natural[i], page.width) - least[i] for i in kept]
        share = min(max(page.width - needs(kept), 0) / (sum(wanted) or 1), 1)
        widths = [least[i] + share * more for i, more in zip(kept, wanted, strict=True)]
        found.append(Part(table.with_columns(kept), widths, stacked))
    return found


def _widths(table: Table, i: int, stacked: bool) -> tuple[float, float]:
    """What a column would take unwrapped, and the least that it does with."""
    column = table.columns[i]
    widths = [cell_width(row[i], stacked) for row in table.rows + table.footer]
    body, title = max(widths, default=0), text_width(column.title)
    words = [word for text in (column.title, *(row[i].text for row in table.rows)) for word in text.split()]
    longest = max((text_width(word, True) for word in set(words)), default=0)
    if body > _WIDEST_CELL and not (
        column.numeric and longest <= _WIDEST_CELL and any(row[i].spread for row in table.rows)
    ):
        return body, min(max(longest, _NARROWEST_WRAPPED), _WIDEST_CELL)
    title_word = min(max(map(text_width, column.title.split()), default=0), _WIDEST_CELL)
    return max(body, title), max(body, min(title / _TITLE_LINES, _WIDEST_CELL), title_word)


def _lines(width: float, room: float) -> int:
    return 1 if width <= room else math.ceil(width / (_FILLED * room))


def _pages(strip: Part, page: Page) -> list[Part]:
    table = strip.table

    def height(row: list[Cell]) -> float:
        cells = zip(row, strip.widths, strict=True)
        lines = (
            _lines(cell_width(cell, strip.stacked), width) + (strip.stacked and bool(cell.spread))
            for cell, width in cells
        )
        return LEADING * max(lines) + 2

    words = _CAPTION_LEADING * (2 + _lines(1.25 * text_width(f"{table.title} {table.caption}"), page.width))
    head = height([Cell(column.title) for column in table.columns]) + 2 * LEADING * bool(table.groups)
    room = page.height - _AROUND - words - head - sum(map(height, table.footer))
    pages: list[list[list[Cell]]] = [[]]
    total = sum(map(height, table.rows))
    even = total / math.ceil(total / room) if 0 < room < total else math.inf
    used = 0.0
    for row in table.rows:
        if pages[-1] and (used + height(row) > room or used >= even):
            pages.append([])
            used = 0.0
        pages[-1].append(row)
        used += height(row)
    last = pages[-1]
    return [
        strip._replace(table=replace(table, rows=rows, footer=table.footer if rows is last else [])) for rows in pages
    ]
