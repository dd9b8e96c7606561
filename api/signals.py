"""Stopping cleanly at Ctrl-C or SIGTERM."""

import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from threading import Thread, current_thread, main_thread


def stopped_by_signals(stop: Callable[[], object]) -> AbstractContextManager[None]:
    """Outside the main thread, where no signal is delivered, it does nothing."""

    def handle(*_: object) -> None:
        # A handler may interrupt another that holds the lock which `stop` takes: make sends SIGTERM twice.
        Thread(target=stop, name="stopping", daemon=True).start()

    numbers = (signal.SIGINT, signal.SIGTERM) if current_thread() is main_thread() else ()
    return handled(numbers, handle)


@contextmanager
def handled(numbers: Iterable[int], handle: Callable[..., object]) -> Iterator[None]:
    """Each signal gets its own handler back afterwards."""
    before = {number: signal.signal(number, handle) for number in numbers}
    try:
        yield
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
