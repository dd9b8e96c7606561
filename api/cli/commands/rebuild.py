"""pitbook rebuild"""

import click

from api.cli.terminal import counted, db_option, open_ledger, progress_bar, show


@click.command("rebuild")
@db_option
def command() -> None:
    """Drop every projection and snapshot, and build them again from the events."""
    from projections.projector import rebuild

    with open_ledger() as ledger, progress_bar("Rebuilding") as progress:
        events = rebuild(ledger, progress)
    show(f"Rebuilt from {counted(events, 'event')}.")
