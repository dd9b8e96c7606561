"""The server's log: one JSON object a line. Nothing that a caller sent as a secret is ever given to it."""

import json
import logging
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime

_log = logging.getLogger("pitbook")


def note(event: str, level: int = logging.INFO, **fields: object) -> None:
    _log.log(level, event, extra={"fields": fields})


def note_fault(error: BaseException, **fields: object) -> None:
    """Where it happened, but not its message, which may quote a request."""
    frames = traceback.extract_tb(error.__traceback__)[-8:]
    places = [f"{frame.filename}:{frame.lineno} {frame.name}" for frame in frames]
    note("fault", logging.ERROR, error=type(error).__name__, places=places, **fields)


class _JsonLines(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        at = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        line = {"at": at, "level": record.levelname.lower()}
        if record.name == _log.name:
            return json.dumps(line | {"event": record.msg} | vars(record)["fields"], default=str)
        return json.dumps(line | {"event": record.name, "detail": record.getMessage()})


@contextmanager
def log_to_standard_error(level: int = logging.INFO) -> Iterator[None]:
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonLines())
    logging.getLogger().addHandler(handler)
    _log.setLevel(level)
    try:
        yield
    finally:
        logging.getLogger().removeHandler(handler)
