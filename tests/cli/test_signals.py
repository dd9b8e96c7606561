import signal
from queue import Queue
from threading import Lock

import pytest

from api.signals import stopped_by_signals
from tests.server import PATIENCE_SECONDS


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_that_comes_while_the_lock_for_stopping_is_held_does_not_deadlock(number):
    lock, got_it, before = Lock(), Queue(), signal.getsignal(number)
    with stopped_by_signals(lambda: got_it.put(lock.acquire(timeout=PATIENCE_SECONDS))), lock:
        signal.raise_signal(number)
    assert got_it.get(timeout=PATIENCE_SECONDS)
    assert signal.getsignal(number) is before
