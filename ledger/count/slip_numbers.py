"""Slip numbers as people write them: 1041, F-1041, 1041-1044, or with an amount, 1041=500.00."""

import re

from ledger.count.events import Slip, SlipKind
from ledger.money import parse_cents

MAX_SLIPS = 200  # of one kind, in one drop box

_SLIP = re.compile(
    r"""\#?[ ]?(?:(?P<prefix>[a-z]{1,6})[- ]?)?(?P<first>\d{1,12})(?:\.00?)?
    (?:[ ]?(?:-|–|to)[ ]?(?:(?P=prefix)[- ]?)?(?P<last>\d{1,12}))?
    (?:[ ]?[=:][ ]?(?P<amount>\$?(?:\d{1,3}(?:,\d{3})+(?![\d=:])|\d+)(?:\.\d+)?))?
    (?:(?:[ ,;/|&]|\band\b)+|$)""",
    re.ASCII | re.IGNORECASE | re.VERBOSE,
)
_GROUPED = re.compile(r"(\d[, .]\d{3}|\d{2,3}[, .]0\d\d)(?:\.00?)?", re.ASCII)  # by a spreadsheet's format
_NONE = {"", "-", "–", "—", "0", "none", "n/a", "na"}


def read_slips(text: str, kind: SlipKind) -> list[Slip]:
    """Raises a ValueError whose words follow the text in a sentence."""
    text = " ".join(text.split())
    if text.casefold() in _NONE:
        return []
    if grouped := _GROUPED.fullmatch(text):
        text = re.sub(r"\D", "", grouped[1])
    elif re.fullmatch(r"\d\d[, ]\d{3}", text):
        raise ValueError("could be one slip or two. Close the number up, or part the two with a semicolon")
    slips: list[Slip] = []
    position = 0
    while position < len(text):
        if not (written := _SLIP.match(text, position)):
            raise ValueError("is not a list of slip numbers, such as 1041, F-1042, 1043-1045 or 1046=500.00")
        slips += _run(written, kind, MAX_SLIPS - len(slips))
        position = written.end()
    return slips


def _run(written: re.Match[str], kind: SlipKind, room: int) -> list[Slip]:
    first, last = int(written["first"]), int(written["last"] or written["first"])
    if last < first:
        raise ValueError(f"runs backward, from {first} to {last}. Write both numbers in full")
    if last - first >= room:
        raise ValueError(f"is past the limit of {MAX_SLIPS} slips")
    if written["amount"] and last > first:
        raise ValueError("gives one amount for several slips. Give each its own")
    cents = parse_cents(written["amount"] or 0)
    prefix = (written["prefix"] or "").upper()
    return [Slip(kind=kind, prefix=prefix, number=n, amount_cents=cents) for n in range(first, last + 1)]
