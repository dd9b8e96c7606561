"""Voiding a round, or superseding it with the round as it really was."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from datetime import date, datetime
from itertools import count
from typing import Any

from pydantic import Field

from ledger.command import Countersigned, Role
from ledger.corrections.accruals import book_difference, recount
from ledger.corrections.stakes import Stake
from ledger.days import first_open_day
from ledger.desk import Desk
from ledger.forms import MAX_NAME, Name, Unreadable, plain_keys, read_form
from ledger.games.deal import Deal
from ledger.house.setup import TableSetup, jackpot_at, table_at
from ledger.jackpots.movements import MeterIncremented, SensorRegistered
from ledger.money import whole_cents
from ledger.prizes.awards import Shown
from ledger.prizes.events import AwardDenied, PrizePassedOn
from ledger.prizes.prize import Prize, prizes_of_round
from ledger.prizes.rejection import take_back
from ledger.refusal import Refusal
from ledger.rounds.events import (
    RoundClosed,
    RoundFile,
    RoundOpened,
    RoundVoided,
    SettlementReversed,
    Voided,
    WagerSettled,
)
from ledger.rounds.play import Observed, judge, record_play, register_sensors, settle_round
from ledger.rounds.record import RoundRecord
from ledger.rounds.story import Story, story_of
from ledger.tables.malfunctions import malfunction_named

RULE = "WAC 230-15-695(6)"


def void_round(desk: Desk, round: str, *, malfunction: str | None = None) -> None:
    """Take back a round's wagers, payouts and prizes. It may be a live round that was never closed."""
    story = _standing(desk, round)
    for jackpot, stakes in _take_back(desk, story, malfunction).items():
        book_difference(desk, jackpot, stakes, malfunction, table=story.opened.table, round=round)
    desk.say(f"The round {round} is void.", round=round)


def _standing(desk: Desk, round: str) -> Story:
    story = story_of(desk.books, desk.entry, round)
    if voided := desk.books.get(Voided, round):
        fate = f"superseded by {voided.superseded_by}. Correct that one" if voided.superseded_by else "void"
        raise Refusal(f"The round {round} is already {fate}.", rule=RULE, field="round")
    return story


def _take_back(
    desk: Desk, story: Story, malfunction: str | None, successor: str | None = None, kept: Sequence[str] = ()
) -> dict[str, list[Stake]]:
    """Gives the stakes whose accruals are still to be taken back, by jackpot."""
    opened, dealt = story.opened, story.heading
    desk.record(
        RoundVoided(
            round=story.round,
            table=opened.table,
            booked_on=dealt.day,
            dealer_id=opened.dealer_id,
            shoe_id=opened.shoe_id,
            settled=bool(story.of(RoundClosed)),
            superseded_by=successor,
            prizes_kept=tuple(kept),
            malfunction=malfunction_named(desk.books, malfunction).malfunction if malfunction else None,
        )
    )
    for settled in story.of(WagerSettled):
        fields = settled.model_dump()
        amounts = {name: value and -value for name, value in fields.items() if name.endswith("_cents")}
        desk.record(SettlementReversed(**fields | amounts, dealt_at=dealt.at, dealer_id=opened.dealer_id))
    for prize in reversed(
        prizes_of_round(desk.books, story.round)
    ):  # the last winner had the first one's seed
        if prize.stands and prize.id not in kept:
            _withdraw(desk, prize)
    stakes = defaultdict(list)
    for entry in story.entries:
        wagers: Counter[tuple[str, int]] = Counter()
        for event in entry.events:
            if isinstance(event, SensorRegistered) and event.round == story.round:
                wagers[event.jackpot, event.sensor] += event.wagers
        for (jackpot, sensor), taken in wagers.items():
            stakes[jackpot].append(
                recount(desk, jackpot, opened.table, sensor, -taken, entry.heading, story.round)
            )
    return stakes


def _withdraw(desk: Desk, prize: Prize) -> None:
    if prize.state == "remitted":
        raise Refusal(
            f"Its prize {prize.id} was confiscated and has gone to the state, so that hand stands.",
            rule="WAC 230-23-030(9)(h)",
            field="round",
        )
    if prize.state == "held":
        desk.record(AwardDenied(**prize.step(desk)))
    else:
        take_back(desk, prize)


class RoundCorrection(Countersigned):
    ROLES = (Role.SUPERVISOR,)
    APPROVERS = (Role.SUPERVISOR, Role.ACCOUNTANT, Role.SURVEILLANCE)
    ARGUMENTS = ("round",)

    round: Name = Field(description="The round's id")
    malfunction: Name | None = Field(
        None, description="The malfunction that caused it. Only then can a meter fall"
    )


def _book_on(desk: Desk, day: date, at: datetime) -> None:
    """The entry belongs to the round's own day, where its table was counted, unless that day is closed."""
    desk.at, desk.day = at, first_open_day(desk.books, day)
    desk.heading = desk.heading.model_copy(update={"at": desk.at, "day": desk.day})


class VoidRound(RoundCorrection):
    """Void a round, as after a misdeal: its wagers go back to the players, and its payouts and prizes are undone."""

    NAME = "round void"

    def decide(self, desk: Desk) -> None:
        _book_on(desk, _last_booked(_standing(desk, self.round)), desk.at)
        void_round(desk, self.round, malfunction=self.malfunction)


class SupersedeRound(RoundCorrection):
    """Replace a round that was recorded wrongly. The difference is booked, and a prize that is still won stands."""

    NAME = "round supersede"

    record: dict[str, Any] = Field(
        description="The round as it really was. Its table and time may be left out"
    )

    def decide(self, desk: Desk) -> None:
        story = _standing(desk, self.round)
        if not story.of(RoundClosed):
            raise Refusal(
                f"The round {self.round} is still open. Use `pitbook live finish` or `pitbook round void`.",
                rule=RULE,
                field="round",
            )
        record = self._record(desk, story)
        at = desk.utc(record.at, "record")
        if at > max(desk.now, story.heading.at):
            raise Refusal(f"The time {desk.clock.show(at)} is in the future.", rule=RULE, field="record")
        _book_on(desk, max(_last_booked(story), desk.clock.day_of(at)), at)
        table = table_at(desk.books, record.table, at)
        deal, observed = record.deal(), record.observed(table)
        digest = record.digest(table.name, at, deal, observed)
        if digest == story.opened.digest:
            raise Refusal(
                f"That is the round {self.round} as it is already recorded.", rule=RULE, field="record"
            )
        kept = _still_won(desk, story, table, deal, observed)
        stakes = _take_back(desk, story, self.malfunction, record.id, kept)
        desk.record(
            RoundOpened(
                round=record.id,
                table=table.name,
                dealer_id=record.dealer_id,
                shoe_id=record.shoe_id,
                digest=digest,
            )
        )
        for prize in kept:
            desk.record(PrizePassedOn(prize=prize, round=record.id))
        # The new wagers accrue together with the old ones' reversal, so that only a difference moves a meter.
        register_sensors(desk, record.id, table, deal.seats, observed.unseated, accruing=False)
        for event in desk.events:
            if isinstance(event, SensorRegistered) and event.round == record.id:
                earlier, rates = stakes[event.jackpot], jackpot_at(desk.books, event.jackpot, at).rates
                earlier.append(Stake(event.staked_cents, rates, earlier[0].seal if earlier else desk.seal))
        for jackpot, each in stakes.items():
            book_difference(desk, jackpot, each, self.malfunction, table=table.name, round=record.id)
        record_play(desk, record.id, table, deal)
        settle_round(desk, record.id, table, deal, observed, then=_meters_then(desk, story))
        desk.say(f"The round {record.id} supersedes {self.round}.", round=record.id)
        for won in prizes_of_round(desk.books, record.id):
            desk.say(f"Its prize {won.id} {'stands' if won.id in kept else 'is new'}.")

    def _record(self, desk: Desk, story: Story) -> RoundRecord:
        opened = story.opened
        known = {"id": self.round, "table": opened.table, "at": story.heading.at}
        try:
            given = plain_keys(self.record)
            record = read_form(
                RoundRecord, known | {"dealer_id": opened.dealer_id, "shoe_id": opened.shoe_id} | given
            )
        except Unreadable as error:
            raise Unreadable([(f"record.{field}", cause) for field, cause in error.problems]) from None
        except ValueError as error:
            raise Unreadable([("record", str(error))]) from None
        if record.id == self.round:
            stem = (self.round.rpartition("~")[0] or self.round)[: MAX_NAME - 5]
            free = next(id for n in count(2) if not desk.books.get(RoundFile, id := f"{stem}~{n}"))
            return record.model_copy(update={"id": free})
        if desk.books.get(RoundFile, record.id):
            raise Refusal(
                f"The id {record.id} is taken. Leave it out, and one is made.", rule=RULE, field="record"
            )
        return record


def _last_booked(story: Story) -> date:
    """A live round can be settled on a later day than it was opened on."""
    return max(
        entry.heading.day
        for entry in story.entries
        if any(isinstance(each, RoundOpened | SensorRegistered | RoundClosed) for each in entry.events)
    )


def _still_won(desk: Desk, story: Story, table: TableSetup, deal: Deal, observed: Observed) -> list[str]:
    """The prizes that the new record gives too or, where it has no cards, does not contradict."""
    outcomes, breaches = judge(desk.books, table, deal, desk.at)
    by_wager = {each[:2]: each for each in outcomes}
    impossible = any(breach.kind == "impossible_cards" for breach in breaches)
    unseated = Counter(table.jackpots[sensor - 1] for sensor in observed.unseated)
    kept = []
    for prize in prizes_of_round(desk.books, story.round):
        won = prize.won
        if not prize.stands or won.table != table.name or (prize.state == "held" and not impossible):
            continue
        if outcome := by_wager.get((won.seat or 0, won.wager)):
            undecided = outcome.award is None and outcome.net_due_cents is None
            same = outcome.award == won.award and outcome.staked_cents == won.staked_cents
            if undecided or (same and (won.jackpot or outcome.net_due_cents == prize.amount_cents)):
                kept.append(prize.id)
        elif won.jackpot and unseated[won.jackpot]:
            unseated[won.jackpot] -= 1
            kept.append(prize.id)
    return kept


def _meters_then(desk: Desk, story: Story) -> Shown:
    """What the meters showed when the round was first recorded, which values a prize that it had missed."""
    for event in story.entries[0].events:
        if isinstance(event, RoundVoided) and event.superseded_by == story.round:
            return _meters_then(desk, story_of(desk.books, desk.entry, event.round))
    return {
        (each.jackpot, each.secondary): whole_cents(each.meter_after_micros)
        for each in story.of(MeterIncremented)
    }
