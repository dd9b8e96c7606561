"""The option that names a gateway's spool."""

from pathlib import Path

import click

from api.cli.terminal import Decorated


def spool_option(command: Decorated) -> Decorated:
    return click.option(
        "--spool",
        type=click.Path(dir_okay=False, path_type=Path),
        default="gateway.spool",
        envvar="PITBOOK_SPOOL",
        help="The file in which messages wait. Default: PITBOOK_SPOOL, or gateway.spool.",
    )(command)
