"""pitbook spool retry"""

from pathlib import Path

import click

from api.cli.spool import spool_option
from api.cli.terminal import counted, show


@click.command("retry")
@click.option("--table", help="Only this table's.")
@spool_option
def command(table: str | None, spool: Path) -> None:
    """Have the gateway send again what the ledger refused, as after a table is added to the house file."""
    from hardware_adapters.gateway.spool import Spool

    with Spool(spool) as opened:
        show(f"{counted(opened.retry(table), 'refused command')} will be sent again.")
