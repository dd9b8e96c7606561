"""A question's form as a command line: an option for each of its fields."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypeVar

import click

from api.cli.paperwork import _argument, _option
from api.fields import asked
from ledger.forms import Form, Unreadable, read_form

F = TypeVar("F", bound=Form)


def options_of(form: type[Form], arguments: Sequence[str] = ()) -> Callable[[click.Command], click.Command]:
    def add(command: click.Command) -> click.Command:
        fields = sorted(asked(form), key=lambda field: field.name not in arguments)
        command.params[:0] = [(_argument if each.name in arguments else _option)(each) for each in fields]
        command.help = form.__doc__
        return command

    return add


def filled(form: type[F], given: Mapping[str, Any]) -> F:
    values = {
        field.name: field.value(typed if isinstance(typed, tuple) else [str(typed)])
        for field in asked(form)
        if (typed := given[field.name]) not in (None, ())
    }
    try:
        return read_form(form, values)
    except Unreadable as error:
        raise Unreadable([(f"--{name.replace('_', '-')}", cause) for name, cause in error.problems]) from None
