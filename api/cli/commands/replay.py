"""pitbook replay"""

import click

from api.cli.terminal import db_option, open_ledger, show


@click.command("replay")
@click.argument("round_id")
@db_option
def command(round_id: str) -> None:
    """Show a round step by step, due against paid."""
    from projections.reporting.report import reading
    from projections.rounds.replay import replay

    with open_ledger() as ledger, reading(ledger) as view:
        show("\n".join(replay(view, round_id)))
