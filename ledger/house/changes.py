"""Saying how one set-up differs from another, in the house file's own terms."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from ledger.games.cards import SUIT_NAMES
from ledger.money import dollars, percent

_UNSAID = {"play", "sensor"}  # these parts of a path add nothing for a reader
_REPEATED = {"sensors", "jackpot", "progressive"}  # each says again what another key says
_SPELLED = {"jackpots": "sensors", "secondaries": "secondary"}


def changes(path: str, before: BaseModel | None, after: BaseModel | None) -> list[str]:
    if before == after:
        return [f"~ {path}: when it takes effect"]
    if after is None:
        return [f"- {path}"]
    new = _said(path, after)
    if before is None:
        return [
            f"+ {path}: " + ", ".join(f"{key} {value}" for key, value in new.items() if "rules." not in key)
        ]
    old = _said(path, before)
    lines = [
        f"~ {path}.{key}: {old.get(key, 'none')} -> {new.get(key, 'none')}"
        for key in old | new
        if old.get(key) != new.get(key)
    ]
    return lines or [f"~ {path}: its pays"]


def _said(path: str, setup: BaseModel) -> dict[str, str]:
    return {key: value for key, value in settings(setup).items() if key != "name" or "." not in path}


def settings(setup: BaseModel) -> dict[str, str]:
    """A set-up as dotted keys and plain values, with each paytable by its code."""
    return dict(_flat("", setup.model_dump(mode="json"), ""))


def _flat(path: str, value: Any, unit: str) -> Iterator[tuple[str, str]]:
    if isinstance(value, dict) and "code" in value:
        yield path, value["code"]
    elif isinstance(value, dict):
        for key, inner in value.items():
            own_unit = next((suffix for suffix in ("_cents", "_bp") if key.endswith(suffix)), "")
            part = "" if key in _UNSAID else _SPELLED.get(key, key.removesuffix(own_unit))
            if key not in _REPEATED and not (
                path and key in ("name", "award") and inner == path.rpartition(".")[2]
            ):
                yield from _flat(f"{path}.{part}".strip("."), inner, own_unit or unit)
    elif isinstance(value, list) and any(isinstance(inner, dict) for inner in value):
        for number, inner in enumerate(value, 1):
            yield from _flat(f"{path}.{inner.get('name') or inner.get('award') or number}", inner, unit)
    elif path == "suit" and value:
        yield path, SUIT_NAMES[value]
    elif path == "winners_share":
        yield from [("winners", "share")] if value else []
    elif path and (value or (value is False and path.startswith("rules."))):
        yield path, _shown(value, unit)


def _shown(value: Any, unit: str) -> str:
    if isinstance(value, list):
        return " ".join(_shown(inner, unit) for inner in value)
    if isinstance(value, bool):
        return str(value).lower()
    if unit and isinstance(value, int):
        return dollars(value) if unit == "_cents" else percent(value)
    return str(value)
