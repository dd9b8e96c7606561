"""The count's findings, and when the commission must hear of each."""

from datetime import date, datetime, timedelta

from ledger.books import Books, State, folds
from ledger.count.events import CountDiscrepancyFound
from ledger.days import ONE_DAY
from ledger.desk import Desk
from ledger.event import Heading
from ledger.findings.events import FindingRaised

OPENING = "WAC 230-15-495(5)"
SERIES = "WAC 230-15-625(1)(c)"
CALCULATION = "WAC 230-15-625(1)(d)"

NOTIFY_FROM_CENTS = 200_00
NOTIFY_WITHIN = timedelta(hours=24)

# The rule does not say what "a pattern of shortages" is. This counts them over all of the room's tables.
PATTERN_SHORTAGES = 3
PATTERN_DAYS = 30

_SHORTAGES_KEPT = 100


class Shortages(State):
    KIND = "tray shortages"

    days: tuple[date, ...] = ()


@folds(CountDiscrepancyFound)
def _found(books: Books, event: CountDiscrepancyFound, _: Heading) -> None:
    if event.rule == OPENING and event.amount_cents < 0:
        books.change(Shortages, days=(*books.one(Shortages).days, event.counted_day)[-_SHORTAGES_KEPT:])


def flag_opener(desk: Desk, detail: str, table: str, day: date, over_cents: int) -> None:
    recent = sum(abs((day - other).days) < PATTERN_DAYS for other in desk.books.one(Shortages).days)
    is_pattern = over_cents < 0 and recent + 1 >= PATTERN_SHORTAGES
    if is_pattern:
        detail += f". That makes {recent + 1} shortages within {PATTERN_DAYS} days"
    notify_by = desk.at + NOTIFY_WITHIN if is_pattern or abs(over_cents) >= NOTIFY_FROM_CENTS else None
    _flag(desk, "opener_differs", OPENING, detail, table, day, over_cents, notify_by)


def flag_review(
    desk: Desk, kind: str, rule: str, detail: str, table: str | None, day: date, cents: int = 0
) -> None:
    """Accounting reports what its review finds "immediately", which is read as that same gaming day."""
    notify_by = desk.clock.start_of(desk.clock.day_of(desk.at) + ONE_DAY)
    _flag(desk, kind, rule, detail, table, day, cents, notify_by)


def _flag(
    desk: Desk,
    kind: str,
    rule: str,
    detail: str,
    table: str | None,
    day: date,
    cents: int,
    notify_by: datetime | None,
) -> None:
    desk.flag(kind, rule, detail, table=table)
    raised = desk.events[-1]
    assert isinstance(raised, FindingRaised)
    desk.record(
        CountDiscrepancyFound(
            finding=raised.finding,
            rule=rule,
            counted_day=day,
            table=table,
            amount_cents=cents,
            notify_by=notify_by,
        )
    )
    if notify_by:
        desk.warn(
            f"Tell the commission of the {kind.replace('_', ' ')} finding by {desk.clock.show(notify_by)}, "
            "and record that with `finding report`."
        )
