"""What the commands on the roster share."""

from abc import abstractmethod
from collections.abc import Iterable
from typing import ClassVar

from ledger.command import Paperwork, Role
from ledger.desk import Desk
from ledger.refusal import Conflict, Refusal
from ledger.staff.roster import MemberKind, find_member, key_of

MACHINES = (Role.DEVICE, Role.DISPLAY)
PEOPLE = tuple(role for role in Role if role not in MACHINES)


class AccessCommand(Paperwork):
    """Access changes when the change is recorded, so its record cannot be given another time."""

    ROLES = (Role.ADMINISTRATOR,)
    ARGUMENTS: ClassVar[tuple[str, ...]] = ("name",)

    def decide(self, desk: Desk) -> None:
        if self.at:
            raise Refusal("Access changes at once, so this takes no time.", field="at")
        self.change(desk)

    @abstractmethod
    def change(self, desk: Desk) -> None: ...


def free_name(desk: Desk, name: str, kind: MemberKind) -> str:
    """A removed name can come back, spelled as before, but only as what it was: old events carry it."""
    was = find_member(desk.books, name)
    if was and (was.active or was.kind != kind):
        raise Conflict(f"{was.name} is already the name of a {was.kind}. Choose another.", field="name")
    if not key_of(name).isprintable():
        raise Refusal("The name holds a character that does not print.", field="name")
    return was.name if was else " ".join(name.split())


def listed(names: Iterable[str]) -> str:
    return ", ".join(names) or "none"
