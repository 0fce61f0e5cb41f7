"""Packages that are installed only on request."""

from importlib.util import find_spec
from typing import NamedTuple

from surrobench.system.errors import InputError


class Extra(NamedTuple):
    """An extra of ours, and the packages of it that something imports."""

    name: str
    packages: tuple[str, ...]

    @property
    def missing(self) -> list[str]:
        """The packages that are not installed."""
        return [package for package in self.packages if find_spec(package) is None]

    def check(self, user: str) -> None:
        """Say how to install what `user` lacks."""
        if self.missing:
            raise InputError(f"{user} needs {' and '.join(self.missing)}: pip install 'surrobench[{self.name}]'")
