"""The house's choice of a paytable: checked against its listing, with the Bonus cells filled in."""

from collections.abc import Mapping
from dataclasses import replace

from ledger.games import catalog
from ledger.games.catalog import Listing
from ledger.games.game import Game
from ledger.games.naming import one_of, same_name, suggestion
from ledger.games.odds import top_award_is_possible
from ledger.games.paytable import Paytable
from ledger.games.refusal import SetupError, entries
from ledger.games.settings import Value


def choose(
    key: str, name: str, wager: str, game: type[Game], decks: int, rules: Mapping[str, Value]
) -> Listing:
    """The paytable of that name, if the game's rules of play approve it for this wager at this table."""
    offered = [each for each in catalog.listings() if wager in each.wagers and game.name in each.games]
    fitting = [each for each in offered if decks in each.decks]
    allowed = f"Allowed on {decks} decks: {one_of(each.paytable.code for each in fitting)}."
    found = [each for each in offered if same_name(name, each.names)]
    if not found:
        hint = suggestion(name, (printed for each in fitting for printed in each.names))
        what = f"{wager} jackpots" if wager in ("house", "progressive") else wager
        raise SetupError(
            key, f'The {game.title} rules of play have no paytable "{name}" for {what}. {allowed}{hint}'
        )

    listing = next((each for each in found if decks in each.decks), found[0])
    code = listing.paytable.code
    if not top_award_is_possible(listing.paytable, game.deck, decks):
        top = listing.paytable.rows[0].title
        raise SetupError(
            key,
            f"A shoe of {decks} decks cannot produce {top}, the top award of {code} ({listing.source}). "
            "Use more decks, or another paytable.",
        )
    if decks not in listing.decks:
        raise SetupError(
            key,
            f"{code} is for {one_of(listing.decks)} decks, not {decks} ({listing.source}). {allowed}",
        )
    for setting, needed in listing.needs_rules.items():
        if rules[setting] != needed:
            raise SetupError(
                key,
                f"{code} is approved only with rules.{setting} = {str(needed).lower()} ({listing.source}). "
                "Change that setting, or the paytable.",
            )
    return listing


def fill_bonus_cells(key: str, paytable: Paytable, amounts: Mapping[str, int]) -> Paytable:
    """Amounts are odds "to 1" for a side bet and cents otherwise. A cell left empty is not an award."""
    cells = {row.title: row.award for row in paytable.rows if row.bonus}
    by_award = {
        cells.get(same_name(typed, cells) or "", typed): int(amount) for typed, amount in amounts.items()
    }
    filled = dict(entries(key, by_award, list(cells.values()), f"a Bonus cell of {paytable.code}"))
    for award, amount in filled.items():
        if amount <= 0:
            raise SetupError(f"{key}.{award}", "A Bonus amount is above zero. Leave it out for no award.")

    rows = []
    for row in paytable.rows:
        if row.award not in filled:
            rows.append(row)
        elif paytable.kind == "side_bet":
            rows.append(replace(row, odds_won=filled[row.award]))
        else:
            rows.append(replace(row, prize_cents=filled[row.award]))
    return replace(paytable, rows=tuple(rows))


def without_empty_cells(paytable: Paytable) -> Paytable:
    return replace(paytable, rows=tuple(row for row in paytable.rows if row.pays))
