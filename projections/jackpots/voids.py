"""Marking the rows of a void with the seal that it takes back."""

from ledger.corrections.events import EntryVoided
from ledger.event import Heading
from projections.tables import Rows, Table, projects

VOIDS = Table("void_entries", key=1, seal=int, voids=int)


@projects(EntryVoided)
def _voided(rows: Rows, event: EntryVoided, heading: Heading) -> None:
    rows.add(VOIDS, heading.seal, event.voids)


def marked(rows: Rows, heading: Heading, detail: str | None) -> str | None:
    """Only a countersigned entry can be a void, so no round's rows cost a query."""
    for void in rows.find(VOIDS, seal=heading.seal) if heading.approved_by else ():
        return "; ".join(filter(None, (f"voids seal {void['voids']}", detail)))
    return detail or None
