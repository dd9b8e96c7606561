"""pitbook odds"""

from fractions import Fraction

import click

from api.cli.odds import aligned, row_as_json
from api.cli.terminal import counted, db_option, format_option, show, show_json, tell
from ledger.games import catalog
from ledger.games.approval import read_suit
from ledger.games.naming import one_of
from ledger.games.odds import AwardOdds, JackpotOdds, Rates, SideBetOdds, listed_odds
from ledger.money import WHOLE_BP, dollars, parse_cents, parse_rate, plain
from ledger.refusal import Refusal


@click.command("odds")
@click.argument("paytable", nargs=-1, required=True)
@click.option("--decks", type=click.IntRange(1, 8), required=True, metavar="N", help="Decks in the shoe.")
@click.option("--suit", type=read_suit, default="hearts", metavar="SUIT", help="The specific suit: hearts.")
@click.option("--hits-soft-17/--stands-on-soft-17", default=None, help="For wagers on the dealer's draw.")
@click.option("--wager", type=parse_cents, default="1", metavar="DOLLARS", help="The jackpot wager: $1.")
@click.option("--seed", type=parse_cents, metavar="DOLLARS", help="A progressive's seed.")
@click.option("--meter-rate", type=parse_rate, metavar="RATE", help="Its share to the meter, as in 17%.")
@click.option("--reserve-rate", type=parse_rate, metavar="RATE", help="Its share to the reserve.")
@click.option("--prize", type=parse_cents, metavar="DOLLARS", help="A house jackpot's posted prize.")
@format_option("table", "json")
@db_option
def command(
    paytable: tuple[str, ...],
    decks: int,
    suit: str,
    hits_soft_17: bool | None,
    wager: int,
    format: str,
    **funding: int | None,
) -> None:
    """Work out a paytable's exact odds. Needs no ledger."""
    if wager <= 0:
        raise Refusal("--wager must be more than nothing.")
    rates = _rates(**funding)
    try:
        listing = catalog.find(" ".join(paytable), decks)
        odds = listed_odds(
            listing, decks, suit=suit, hits_soft_17=hits_soft_17, wager_cents=wager, rates=rates
        )
    except ValueError as error:
        raise Refusal(str(error)) from None
    code = listing.paytable.code
    if rates and isinstance(odds, SideBetOdds):
        raise Refusal(f"{code} is a side bet, so it has no seed, rates or posted prize.")

    if format == "json":
        show_json(_as_json(odds))
    else:
        show(_as_table(odds))
    if decks not in listing.decks:
        tell(f"Note: the rules of play offer {code} on {one_of(listing.decks)} decks only.")
    if any(not row.pays for row in odds.paytable.rows):
        tell("Note: the Bonus cells, whose amounts the house sets, are counted as no award.")


def _rates(
    seed: int | None, meter_rate: int | None, reserve_rate: int | None, prize: int | None
) -> Rates | None:
    progressive = (seed, meter_rate, reserve_rate) != (None, None, None)
    if (seed or 0) < 0 or (prize or 0) < 0:
        raise Refusal("A seed or a prize cannot be negative.")
    if not progressive:
        return None if prize is None else Rates(prize, progressive=False)
    if prize is not None:
        raise Refusal("Give --prize for a house jackpot, or --seed and rates for a progressive, not both.")
    if seed is None or meter_rate is None:
        raise Refusal("A progressive's figures need both --seed and --meter-rate.")
    if meter_rate + (reserve_rate or 0) > WHOLE_BP:
        raise Refusal("--meter-rate and --reserve-rate come to more than 100% of the wager.")
    return Rates(seed, meter_rate, reserve_rate or 0)


def _as_json(odds: SideBetOdds | JackpotOdds) -> dict[str, object]:
    figures: dict[str, object] = {
        "paytable": odds.paytable.code,
        "title": odds.paytable.title,
        "decks": odds.decks,
        "assumption": odds.assumption,
        "combinations": odds.combinations,
    }
    if isinstance(odds, SideBetOdds):
        by_up_card = {up: _side_bet_as_json(each) for up, each in odds.by_up_card.items()}
        return figures | _side_bet_as_json(odds) | ({"by_up_card": by_up_card} if by_up_card else {})
    figures |= {
        "wager": plain(odds.paytable.wager_cents or 0),
        "fixed_return": float(odds.fixed_return),
        "hit_probability": float(odds.hit_probability),
        "meter_hit_probability": float(odds.meter_hit_probability),
        "break_even_meter": None
        if odds.break_even_meter_cents is None
        else plain(round(odds.break_even_meter_cents)),
    }
    if odds.meter:
        figures |= {
            "average_prize": plain(round(odds.meter.average_prize_cents)),
            "reseed_cost": float(odds.meter.reseed_cost),
            "house_edge": float(odds.meter.house_edge),
        }
    return figures | {"awards": [_award_as_json(award) for award in odds.awards]}


def _side_bet_as_json(odds: SideBetOdds) -> dict[str, object]:
    return {
        "house_edge": float(odds.house_edge),
        "hit_probability": float(odds.hit_probability),
        "awards": [_award_as_json(award) for award in odds.awards],
    }


def _award_as_json(award: AwardOdds) -> dict[str, object]:
    return row_as_json(award.row) | {
        "combinations": award.combinations,
        "probability": float(award.probability),
        "return": None if award.row.share_bp else float(award.returns),
    }


def _as_table(odds: SideBetOdds | JackpotOdds) -> str:
    title = [odds.paytable.code, odds.paytable.title, counted(odds.decks, "deck")]
    if odds.combinations:
        title.append(counted(odds.combinations, "combination"))
    rows = [["Award", "Pays", "Combinations", "Probability", "Return"], *map(_award_cells, odds.awards)]
    parts = [" · ".join(title), aligned(rows if odds.combinations else [row[:2] + row[3:] for row in rows])]
    if isinstance(odds, SideBetOdds) and odds.by_up_card:
        edges = (
            (up, _percent(each.hit_probability), _percent(each.house_edge))
            for up, each in odds.by_up_card.items()
        )
        parts.append(aligned([("Up card", "Hit frequency", "House edge"), *edges]))
    return "\n\n".join([*parts, aligned(_summary(odds)), odds.assumption])


def _award_cells(award: AwardOdds) -> list[str]:
    returns = "" if award.row.share_bp else _percent(award.returns)
    chance = f"{float(award.probability):.9f}"
    return [award.row.title, award.row.pay, f"{award.combinations or 0:,}", chance, returns]


def _summary(odds: SideBetOdds | JackpotOdds) -> list[tuple[str, str]]:
    lines = [("Hit frequency", _percent(odds.hit_probability))]
    if isinstance(odds, SideBetOdds):
        return [*lines, ("House edge", _percent(odds.house_edge))]
    lines.append(("Fixed return", _percent(odds.fixed_return)))
    if odds.break_even_meter_cents is not None:
        lines.append(("Meter hit", f"1 in {round(1 / odds.meter_hit_probability):,}"))
        lines.append(("Break-even meter", dollars(round(odds.break_even_meter_cents))))
    if odds.meter:
        lines.append(("Average prize", dollars(round(odds.meter.average_prize_cents))))
        lines.append(("Cost of reseeding", _percent(odds.meter.reseed_cost)))
        lines.append(("House edge", _percent(odds.meter.house_edge)))
    return lines


def _percent(share: Fraction) -> str:
    return f"{float(share):.4%}"
