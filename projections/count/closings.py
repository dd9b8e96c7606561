"""Each close of the books, with the head that it signed."""

from ledger.count.events import DayClosed
from ledger.event import Heading
from ledger.signing.heads import HeadSigned
from projections.tables import Rows, Table, projects

CLOSINGS = Table("closings", key=1, day=str, seal=int, at=str, actor=str, head=int, digest=str)


@projects(DayClosed)
def _closed(rows: Rows, event: DayClosed, heading: Heading) -> None:
    rows.add(CLOSINGS, str(event.through), heading.seal, heading.at.isoformat(), heading.actor, None, None)


@projects(HeadSigned)
def _signed(rows: Rows, event: HeadSigned, heading: Heading) -> None:
    rows.change(CLOSINGS, {"seal": heading.seal}, head=event.head, digest=event.digest)
