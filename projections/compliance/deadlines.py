"""Everything that has to be done by a set time, whichever part of the ledger started the clock."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime
from typing import NamedTuple

from ledger.bank.months import days_of, due_day, last_ended, months
from ledger.bank.reconciliation import Signed
from ledger.compliance.deadlines import DeadlineMet, DeadlineStarted, started_by
from ledger.compliance.duties import DUTIES
from ledger.compliance.legal_time import end_of
from ledger.count.events import CountDiscrepancyFound
from ledger.days import ONE_DAY
from ledger.escrow.account import Account
from ledger.event import Event, Heading
from ledger.findings.events import FindingReported
from ledger.jackpots.events import (
    JackpotEvent,
    RemovalApproved,
    RemovalBegun,
    RemovalCompleted,
    RemovalPlanned,
    RemovalPosted,
    RemovalWithdrawn,
)
from ledger.prizes.events import (
    PrizeAwarded,
    PrizeClosed,
    PrizeConfiscated,
    PrizeReinstated,
    PrizeRejected,
    PrizeStep,
    PrizeVerified,
)
from ledger.store.database import Row
from ledger.tables.malfunctions import MalfunctionReported
from projections.compliance.period import Period, Verdict, and_more
from projections.reporting.columns import Column, Kind
from projections.reporting.report import Query, Reading, report
from projections.tables import Rows, Table, projects

PAYMENTS = ("progressive-payment", "house-payment", "large-prize-payment")

DEADLINES = Table(
    "deadlines",
    key=3,
    about=str,
    duty=str,
    seal=int,
    began=str,
    due=str,  # a time, or a calendar day that it may take all of; none while no clock runs
    done=str,
    reference=str,
)


def _start(
    rows: Rows, about: str, duty: str, heading: Heading, due: date | None = None, reference: str | None = None
) -> None:
    rows.put(
        DEADLINES, about, duty, heading.seal, heading.at.isoformat(), due and due.isoformat(), None, reference
    )


def _change_open(rows: Rows, about: str, duties: Iterable[str], **values: object) -> None:
    for row in rows.find(DEADLINES, about=about):
        if row["duty"] in duties and row["done"] is None:
            rows.change(DEADLINES, {key: row[key] for key in DEADLINES.key}, **values)


def _finish(rows: Rows, about: str, duties: Iterable[str], heading: Heading, reference: str | None) -> None:
    _change_open(rows, about, duties, done=heading.at.isoformat(), reference=reference)


@projects(DeadlineStarted, MalfunctionReported, PrizeConfiscated)
def _started(rows: Rows, event: Event, heading: Heading) -> None:
    about, deadline = started_by(event, heading)
    _start(rows, about, deadline.duty, heading, deadline.due_at)


@projects(DeadlineMet)
def _met(rows: Rows, event: DeadlineMet, heading: Heading) -> None:
    _finish(rows, event.about, [event.duty], heading, event.reference)


@projects(CountDiscrepancyFound)
def _discrepancy(rows: Rows, event: CountDiscrepancyFound, heading: Heading) -> None:
    if event.notify_by:
        duty = "opener-notice" if DUTIES["opener-notice"].section in event.rule else "count-notice"
        _start(rows, event.finding, duty, heading, event.notify_by)


@projects(FindingReported)
def _reported(rows: Rows, event: FindingReported, heading: Heading) -> None:
    _finish(rows, event.finding, ["opener-notice", "count-notice"], heading, event.reference)


@projects(PrizeAwarded)
def _awarded(rows: Rows, event: PrizeAwarded, heading: Heading) -> None:
    _start(
        rows, event.prize, PAYMENTS[0 if event.funded_by == "meter" else 1 if event.share_bp else 2], heading
    )


@projects(PrizeReinstated)
def _reinstated(rows: Rows, event: PrizeReinstated, heading: Heading) -> None:
    for duty in {row["duty"] for row in rows.find(DEADLINES, about=event.prize)}.intersection(PAYMENTS):
        _start(rows, event.prize, duty, heading)


@projects(PrizeVerified)
def _verified(rows: Rows, event: PrizeVerified, _: Heading) -> None:
    _change_open(rows, event.prize, PAYMENTS, due=event.due_at.isoformat())


@projects(PrizeClosed, PrizeRejected, PrizeConfiscated)
def _no_longer_owed(rows: Rows, event: PrizeStep, heading: Heading) -> None:
    if isinstance(event, PrizeClosed):
        _finish(rows, event.prize, [*PAYMENTS, "confiscation"], heading, "paid")
    elif isinstance(event, PrizeConfiscated):
        _finish(rows, event.prize, PAYMENTS, heading, "confiscated")
        _start(rows, event.prize, "confiscation", heading, event.remit_by)
    else:
        _finish(rows, event.prize, [*PAYMENTS, "confiscation"], heading, "rejected")


@projects(RemovalPlanned, RemovalApproved, RemovalPosted, RemovalBegun, RemovalCompleted, RemovalWithdrawn)
def _removal(rows: Rows, event: JackpotEvent, heading: Heading) -> None:
    """A removal cannot be recorded out of order, so only giving the money away can be late."""
    jackpot, plan, notice, distribution = event.jackpot, "removal-plan", "removal-notice", "distribution"
    match event:
        case RemovalPlanned():
            _finish(rows, jackpot, [plan, distribution], heading, "replaced by another plan")
            _start(rows, jackpot, plan, heading, reference="not yet approved")
            _start(rows, jackpot, distribution, heading, reference=f"to go by {' and '.join(event.methods)}")
        case RemovalApproved():
            _finish(rows, jackpot, [plan], heading, event.approval)
            ways = (
                row["reference"]
                for row in rows.find(DEADLINES, about=jackpot, duty=distribution)
                if not row["done"]
            )
            if any("promotion" in way or "tournament" in way for way in ways):
                _change_open(rows, jackpot, [distribution], due=event.give_away_by.isoformat())
        case RemovalPosted():
            _start(rows, jackpot, notice, heading, reference=f"posted, to stand until {event.may_begin_on}")
        case RemovalBegun():
            _change_open(rows, jackpot, [notice], done=heading.at.isoformat())
        case _:
            outcome = "distributed" if isinstance(event, RemovalCompleted) else "withdrawn"
            _finish(rows, jackpot, [plan, notice, distribution], heading, outcome)


class Deadline(NamedTuple):
    duty: str
    about: str
    began: datetime
    due: datetime | None
    done: datetime | None  # as it stood at the end of the period
    reference: str | None
    seal: int | None
    late: bool

    @property
    def status(self) -> str:
        return "breached" if self.late else "met" if self.done else "due"


def deadlines(period: Period) -> list[Deadline]:
    """Those that were open at any time in the period, oldest first."""
    found = []
    for duty, about, began, due, done, reference, seal in (*_recorded(period), *_reconciliations(period)):
        if began <= period.end and (done is None or done >= period.start):
            if done and done > period.end:
                done = reference = None
            late = due is not None and (done or period.end) > due
            found.append(Deadline(duty, about, began, due, done, reference, seal, late))
    return sorted(found, key=lambda each: (each.began, each.duty, each.about))


def on_time(period: Period, own: list[Deadline]) -> Verdict:
    """The verdict on one duty, from its deadlines."""
    if not own:
        return Verdict("not applicable", "Nothing was recorded that calls for it.")
    show = period.clock.show
    waiting = sorted((each for each in own if not each.done), key=lambda each: (each.due is None, each.due))
    due = waiting[0].due if waiting else None
    if late := [each for each in own if each.late]:
        last = min(late, key=lambda each: (each.done is not None, each.began))
        assert last.due
        outcome = f"was done at {show(last.done)}" if last.done else "is not done"
        return Verdict(
            "breached", f"{last.about} was due by {show(last.due)}, and {outcome}.{and_more(len(late))}", due
        )
    if waiting:
        first = waiting[0]
        state = first.reference or (
            "not yet verified" if first.duty in PAYMENTS and not due else "not yet done"
        )
        return Verdict(
            "due", f"{first.about}, since {show(first.began)}: {state}.{and_more(len(waiting))}", due
        )
    last = own[-1]
    return Verdict(
        "met", f"In time: {len(own):,}. The last was {last.about} ({last.reference or 'no reference'})."
    )


def _recorded(period: Period) -> Iterator[Row]:
    rows = period.reading.db.rows(
        f"SELECT duty, about, began, due, done, reference, seal FROM {DEADLINES} "
        "WHERE done IS NULL OR done >= ? ORDER BY seal",
        [period.start.date().isoformat()],
    )
    for duty, about, began, due, done, reference, seal in rows:
        if due:
            due = datetime.fromisoformat(due) if "T" in due else end_of(date.fromisoformat(due), period.clock)
        yield (
            duty,
            about,
            datetime.fromisoformat(began),
            due,
            done and datetime.fromisoformat(done),
            reference,
            seal,
        )


def _reconciliations(period: Period) -> Iterator[Row]:
    books, clock = period.reading.books, period.clock
    entered = books.get(Account)
    for month in months(entered.since, days_of(last_ended(period.reading.today))[1]) if entered else ():
        signed = books.get(Signed, month)
        began, due = clock.start_of(days_of(month)[1] + ONE_DAY), end_of(due_day(month), clock)
        if signed:
            signer = signed.signatures[0]
            yield (
                "reconciliation",
                month,
                began,
                due,
                signed.first_signed_at,
                f"signed by {signer.name}",
                signer.seal,
            )
        else:
            yield "reconciliation", month, began, due, None, None, None


@report(
    "deadlines",
    "Deadlines",
    Column("duty"),
    Column("about"),
    Column("status"),
    Column("began", Kind.TIME, detail=True),
    Column("due", Kind.TIME),
    Column("done", Kind.TIME),
    Column("reference"),
    Column("rule"),
    Column("seal", Kind.SEAL, detail=True),
)
def deadline_rows(reading: Reading, query: Query) -> Iterable[Row]:
    """Each prize to pay, notice to give and month to reconcile that was open in these days, and when it was done."""
    for each in deadlines(Period(reading, query)):
        times = each.began, each.due, each.done
        yield each.duty, each.about, each.status, *times, each.reference, DUTIES[each.duty].rule, each.seal
