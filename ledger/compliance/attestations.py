"""A person's word for a duty that Pitbook cannot observe, such as a posted notice."""

from datetime import date, timedelta

from pydantic import Field

from ledger.command import Paperwork, Role
from ledger.compliance.duties import DUTIES
from ledger.desk import Desk
from ledger.event import Event
from ledger.forms import Day, Name, Text
from ledger.refusal import NotFound, Refusal, choices

LONGEST = timedelta(days=365)


class DutyAttested(Event):
    """The heading says who vouches for it, and what they saw. It replaces any earlier word on the duty."""

    TOPIC = "duty.attested.v1"

    duty: str
    until: date | None = Field(description="The last day on which it holds; none withdraws it")


class Attest(Paperwork):
    """Vouch for duties that Pitbook cannot observe, such as a posted notice. They show as attested, never as met."""

    NAME = "attest"
    ROLES = (Role.SUPERVISOR, Role.ACCOUNTANT, Role.ADMINISTRATOR)
    ARGUMENTS = ("duties",)

    duties: tuple[Name, ...] = Field(min_length=1, description="As the compliance report names them")
    until: Day | None = Field(None, description="The last day on which it holds, if sooner than a year")
    withdraw: bool = Field(False, description="It no longer holds")
    reason: Text = Field(description="What you saw or checked")

    def decide(self, desk: Desk) -> None:
        today = desk.clock.day_of(desk.at)
        if self.until and (self.withdraw or not today <= self.until <= today + LONGEST):
            raise Refusal(
                f"An attestation ends on a day from {today} to {today + LONGEST}; a withdrawal takes no day.",
                field="until",
            )
        until = None if self.withdraw else self.until or today + LONGEST
        for name in dict.fromkeys(name.lower().replace("_", "-") for name in self.duties):
            duty = DUTIES.get(name)
            if duty is None:
                allowed = (each.name for each in DUTIES.values() if each.attestable)
                raise NotFound(f"There is no duty {name!r}. {choices(name, allowed)}", field="duties")
            if not duty.attestable:
                raise Refusal(
                    f"Pitbook judges {name} from its own records, so nobody's word can change it. "
                    f"See the {duty.report} report.",
                    rule=duty.rule,
                    field="duties",
                )
            desk.record(DutyAttested(duty=name, until=until))
            desk.say(f"{name} is attested through {until}." if until else f"{name} is no longer attested.")
