"""pitbook counter import"""

from collections.abc import Callable
from typing import Any

from api.cli.table_files import import_command


@import_command
def command() -> Callable[..., Any]:
    """Record counter readings from CSV or xlsx, with the columns table, date, time and reading."""
    from hardware_adapters.milky_way import counter_import

    return counter_import
