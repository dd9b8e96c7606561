"""What `pitbook odds` and `pitbook paytables` share: finding a paytable, and laying out its rows."""

from collections.abc import Sequence

from ledger.games import catalog
from ledger.games.paytable import Row
from ledger.money import plain
from ledger.refusal import Refusal


def listings_named(name: str) -> tuple[catalog.Listing, ...]:
    try:
        return catalog.named(name)
    except catalog.UnknownPaytableError as error:
        raise Refusal(str(error)) from None


def row_as_json(row: Row) -> dict[str, object]:
    return {
        "award": row.award,
        "title": row.title,
        "pays": row.pay,
        "prize": plain(row.prize_cents) if row.prize_cents else None,
    }


def aligned(rows: Sequence[Sequence[str]], *, figures: bool = True) -> str:
    """Columns of text. Figures, in every column but the first, stand to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    pads = [str.ljust, *[str.rjust if figures else str.ljust] * (len(widths) - 1)]
    return "\n".join(
        "  ".join(pad(cell, width) for pad, cell, width in zip(pads, row, widths, strict=True)).rstrip()
        for row in rows
    )
