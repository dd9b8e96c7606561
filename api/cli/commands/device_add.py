"""pitbook device add"""

import click

from api.cli.access import record, record_options


@click.command("add")
@click.argument("name")
@click.option("--table", multiple=True, help="A table that it may act on. It can be given again.")
@click.option("--display", is_flag=True, help="It only shows the meters.")
@record_options
def command(format: str, **fields: object) -> None:
    """Add a gateway, a dealer's terminal or a display, and print its token, once."""
    record("device add", format, **fields)
