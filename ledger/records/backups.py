"""The record of a backup, which is the evidence of the monthly copy (WAC 230-15-190(2))."""

from pydantic import Field

from ledger.command import Paperwork
from ledger.desk import Desk
from ledger.event import Event


class BackupMade(Event):
    """The backup holds every entry up to this one, and this one too."""

    TOPIC = "backup.made.v1"

    file: str | None = Field(None, description="The name that it was written under")


class RecordBackup(Paperwork):
    """Note that a backup has been made."""

    NAME = "backup"
    ROLES = ()

    file: str | None = None

    def decide(self, desk: Desk) -> None:
        desk.record(BackupMade(file=self.file))
