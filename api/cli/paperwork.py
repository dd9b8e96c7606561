"""Makes a command line from one of the ledger's commands: an option for each of its fields."""

from inspect import cleandoc
from typing import Any

import click

from api.cli.terminal import actor, by_option, db_option, format_option, open_ledger, show_receipt, tell
from api.fields import Asked, asked
from ledger.command import COMMANDS, Command
from ledger.forms import Unreadable, read_form

_METAVARS = {"dollars": "AMOUNT", "date": "DAY", "date-time": "TIME", "percent": "RATE"}


def command_for(name: str) -> click.Command:
    form = COMMANDS[name]
    fields = {field.name: field for field in asked(form)}

    @click.command(name.split()[-1], help=cleandoc(form.__doc__ or ""))
    @click.option("--dry-run", is_flag=True, help="Say what would happen, and record nothing.")
    @format_option("text", "json")
    @by_option
    @db_option
    def command(dry_run: bool, format: str, **given: Any) -> None:
        typed = {
            name: value if isinstance(value, tuple) else [str(value)]
            for name, value in given.items()
            if value is not None
        }
        values = {name: fields[name].value(value) for name, value in typed.items() if value}
        try:
            paperwork = read_form(form, values)
        except Unreadable as error:
            raise Unreadable([(_spelled(form, field), cause) for field, cause in error.problems]) from None
        with open_ledger() as ledger:
            show_receipt((ledger.rehearse if dry_run else ledger.execute)(paperwork, actor()), format)
        if dry_run:
            tell("This was a dry run: nothing was recorded.")

    arguments = [_argument(fields[name]) for name in form.ARGUMENTS]
    command.params[:0] = [
        *arguments,
        *(_option(each) for each in fields.values() if each.name not in form.ARGUMENTS),
    ]
    return command


def _spelled(form: type[Command], field: str) -> str:
    return field and (field.upper() if field in form.ARGUMENTS else f"--{field.replace('_', '-')}")


def _argument(field: Asked) -> click.Parameter:
    return click.Argument(
        [field.name], required=field.required, nargs=-1 if field.shape in ("list", "pairs") else 1
    )


def _option(field: Asked) -> click.Parameter:
    flag = f"--{field.name.replace('_', '-')}"
    if field.shape == "flag":
        return click.Option(
            [f"{flag}/--no-{flag[2:]}" if field.default else flag],
            is_flag=True,
            default=None,
            help=field.help,
        )
    metavar = f"[{'|'.join(field.choices)}]" if field.choices else _METAVARS.get(field.format, "TEXT")
    return click.Option(
        [flag, field.name],
        required=field.required,
        multiple=field.shape in ("list", "pairs"),
        metavar={"pairs": f"NAME={metavar}", "json": "JSON"}.get(field.shape, metavar),
        help=field.help,
    )
