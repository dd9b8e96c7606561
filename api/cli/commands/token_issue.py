"""pitbook token issue"""

import click

from api.cli.access import record, record_options


@click.command("issue")
@click.argument("name")
@click.option("--days", metavar="N", help="How many days it lasts, if not until it is revoked.")
@record_options
def command(format: str, **fields: object) -> None:
    """Make a token for a person or a device, and print it, once."""
    record("token issue", format, **fields)
