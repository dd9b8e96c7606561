"""pitbook logger import"""

from collections.abc import Callable
from typing import Any

from api.cli.table_files import import_command


@import_command
def command() -> Callable[..., Any]:
    """Record a data logger's hands from CSV or xlsx, with the columns table, date, time, hand and wagers."""
    from hardware_adapters.andromeda_1 import logger_import

    return logger_import
