"""Numbers as spreadsheets and programs of any country print them."""

import math
import re
from typing import NamedTuple

MARKS = {".": "point", ",": "comma"}

_MISSING = {"", "-", "--", "---", "?", ".", "na", "n/a", "n.a.", "n.a", "nan", "-nan", "null", "none", "nil", "missing"}
_MISSING |= {"#n/a", "#na", "#nv", "<na>", "\\n", "#div/0!", "#value!", "#num!", "#ref!"}
_INFINITE = re.compile(r"([-+]?)(?:inf|infinity|∞)")
# Dashes stand for the minus. Byte 0xa0 is the no-break space of the Windows and ISO code pages.
_PLAIN = str.maketrans(dict.fromkeys("−–—‐‑－", "-") | dict.fromkeys("\xa0\u202f\u2009\udca0'’", " "))
_EXPONENT = re.compile(r"(?:[ed]| ?[×x*·] ?10\^)([-+]?[0-9]{1,4})$")
_FORMS = {
    mark: re.compile(
        rf"(?=[{mark}]?[0-9])(?:[0-9]*|(?P<groups>[1-9][0-9]{{0,2}}(?:(?:[{other}][0-9]{{2}})+[{other}][0-9]{{3}}"
        rf"|(?:[{other}][0-9]{{3}})+))|[1-9][0-9]{{0,2}}(?: [0-9]{{3}})+)(?:[{mark}][0-9]*)?"
    )
    for mark, other in (".,", ",.")
}


class Exact(str):
    """The text of a cell that a workbook stores as a number, so that no decimal mark is in doubt."""


class Reading(NamedTuple):
    """What a text means under one decimal mark."""

    value: float
    grouped: bool = False  # whether the other mark separates thousands in it


def readings(text: str) -> dict[str, Reading]:
    """The meaning of `text` under each decimal mark that gives it one. A missing value is NaN under both."""
    if isinstance(text, Exact):
        return dict.fromkeys(MARKS, Reading(float(text)))
    plain = text.translate(_PLAIN).strip().lower()
    if plain in _MISSING:
        return dict.fromkeys(MARKS, Reading(math.nan))
    if infinite := _INFINITE.fullmatch(plain):
        return dict.fromkeys(MARKS, Reading(float(f"{infinite[1]}inf")))
    if len(plain) > 400:
        return {}
    sign, power = "", "0"
    if plain[0] in "+-":
        sign, plain = plain[0], plain[1:].lstrip()
    if exponent := _EXPONENT.search(plain):
        plain, power = plain[: exponent.start()], exponent[1]
    found = {}
    for mark, form in _FORMS.items():
        match = form.fullmatch(plain)
        if match and not (exponent and match["groups"]):  # nobody groups the digits of 1.234e5
            digits = re.sub(f"[^0-9{mark}]", "", plain).replace(mark, ".")
            found[mark] = Reading(float(f"{sign}{digits}e{power}"), bool(match["groups"]))
    return found
