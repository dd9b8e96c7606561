"""The exact odds of a paytable. Every return is a fraction of the wager."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

from ledger.games.paytable import Paytable, Row


@dataclass(frozen=True)
class AwardOdds:
    row: Row
    combinations: int | None  # None where the dealer draws, since such hands differ in length
    probability: Fraction
    returns: Fraction  # with the stake for a side bet; nothing for a share of the meter


@dataclass(frozen=True)
class SideBetOdds:
    paytable: Paytable
    decks: int
    awards: tuple[AwardOdds, ...]
    combinations: int | None
    assumption: str
    by_up_card: Mapping[str, "SideBetOdds"] = field(default_factory=dict)  # Bust Bonus only

    @property
    def hit_probability(self) -> Fraction:
        return sum((award.probability for award in self.awards), Fraction())

    @property
    def house_edge(self) -> Fraction:
        return 1 - sum((award.returns for award in self.awards), Fraction())


@dataclass(frozen=True)
class Rates:
    seed_cents: int  # or a house jackpot's posted prize
    meter_rate_bp: int = 0
    reserve_rate_bp: int = 0
    progressive: bool = True


@dataclass(frozen=True)
class MeterOdds:
    """The long run of a jackpot with no cap."""

    average_prize_cents: Fraction  # the meter when it is hit
    reseed_cost: Fraction
    house_edge: Fraction  # after dollar awards, the meter, and the dearer of the reserve and reseeding


@dataclass(frozen=True)
class JackpotOdds:
    paytable: Paytable
    decks: int
    awards: tuple[AwardOdds, ...]
    combinations: int
    assumption: str
    hit_probability: Fraction  # any award
    meter_hit_probability: Fraction  # any percentage award
    fixed_return: Fraction  # dollar awards
    break_even_meter_cents: Fraction | None  # the display at which one wager returns its cost
    meter: MeterOdds | None  # only when rates were given
