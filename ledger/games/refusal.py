"""How a set-up that the rules do not allow is refused."""

from collections.abc import Collection, Iterator, Mapping
from typing import TypeVar

from ledger.games.naming import one_of, same_name, suggestion

T = TypeVar("T")


class SetupError(ValueError):
    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key  # the dotted path below the table or jackpot


def known(key: str, typed: str, allowed: Collection[str], what: str) -> str:
    """The allowed name that was meant, in any letter case or spacing."""
    if name := same_name(typed, allowed):
        return name
    raise SetupError(key, f'"{typed}" is not {what}. Allowed: {one_of(allowed)}.{suggestion(typed, allowed)}')


def entries(key: str, typed: Mapping[str, T], allowed: Collection[str], what: str) -> Iterator[tuple[str, T]]:
    """A section of a house file, under the proper names of its keys."""
    seen = set()
    for spelling, value in typed.items():
        name = known(f"{key}.{spelling}", spelling, allowed, what)
        if name in seen:
            raise SetupError(f"{key}.{spelling}", f"{name} is given twice. Keep one.")
        seen.add(name)
        yield name, value
