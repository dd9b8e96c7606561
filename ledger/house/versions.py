"""Recording a new version of one part of the set-up, and saying how it differs."""

from collections.abc import Sequence

from ledger.desk import Desk
from ledger.house.changes import changes
from ledger.house.setup import Configured, in_force


def configure(desk: Desk, path: str, versions: Sequence[Configured], wanted: Configured) -> None:
    """Record a version unless it already holds from its time onward. It replaces any that was due later."""
    start = wanted.effective_at or desk.now
    current = in_force(versions, start)
    before = current.setup if current else None
    later = (each for each in versions if each.effective_at and each.effective_at > start)
    displaced = [
        each.effective_at
        for each in later
        if each.effective_at and each is in_force(versions, each.effective_at) and each.setup != wanted.setup
    ]
    if before == wanted.setup and not displaced:
        return
    desk.record(wanted)
    if before != wanted.setup:
        desk.receipt.messages += changes(path, before, wanted.setup)
    for due in displaced:
        desk.say(f"~ {path}: the change that was due at {desk.clock.show(due)} is dropped")
