"""The error for bad input, and the wording that points to the nearest valid name."""

import difflib
from collections.abc import Iterable


class InputError(ValueError):
    """The user's input is wrong. The message says all there is to say, so commands print it without a traceback."""


def unknown(kind: str, name: object, valid: Iterable[str]) -> str:
    """Say that `name` is no known `kind`, and suggest the nearest valid names or, failing that, list some."""
    names = sorted(valid)
    by_lower_case = {candidate.lower(): candidate for candidate in names}
    near = difflib.get_close_matches(str(name).lower()[:100], by_lower_case, n=3, cutoff=0.6)
    message = f"unknown {kind} {shorten(name)}"
    if str(name).lower() in by_lower_case:
        return f"{message}; letter case counts: did you mean {by_lower_case[str(name).lower()]!r}?"
    if near:
        return f"{message}; did you mean {' or '.join(repr(by_lower_case[match]) for match in near)}?"
    if not names:
        return f"{message}; there are none"
    return f"{message}; choose from {', '.join(names[:20])}{', ...' if len(names) > 20 else ''}"


def shorten(value: object, limit: int = 80) -> str:
    """`repr`, cut to fit in a message."""
    text = repr(value)
    return text if len(text) <= limit else f"{text[: limit - 3]}..."


def shown(value: object, digits: int = 10) -> str:
    """A variable's value for a reader."""
    return f"{value:.{digits}g}" if isinstance(value, float) else str(value)
