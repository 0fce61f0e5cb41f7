"""Names for things that are imported only when they are used."""

import importlib
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from surrobench.system.errors import InputError, unknown
from surrobench.system.extras import Extra


@dataclass(frozen=True)
class Entry:
    """Where a thing lives, and one line about it."""

    target: str  # "package.module:attribute"
    summary: str
    extra: Extra | None = field(default=None, kw_only=True)  # for what comes from outside: what must be installed

    def load(self) -> Any:
        """Import the thing."""
        return load(self.target)


def load(target: str) -> Any:
    """Import what `package.module:attribute` names."""
    module, _, attribute = target.partition(":")
    return getattr(importlib.import_module(module), attribute)


E = TypeVar("E", bound=Entry)


@dataclass(frozen=True)
class Registry(Generic[E]):
    """Entries by name. A wrong name is answered with the nearest right ones."""

    kind: str
    entries: dict[str, E]

    def __getitem__(self, name: str) -> E:
        if not isinstance(name, str) or name not in self.entries:
            raise InputError(unknown(self.kind, name, self.entries))
        return self.entries[name]
