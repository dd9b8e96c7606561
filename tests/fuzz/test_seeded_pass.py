from random import Random

import pytest

from tests.fuzz import archives, targets
from tests.fuzz.mutations import mutated

TARGETS = targets.TARGETS | archives.TARGETS
TRIES = {"notation": 1000, "frames": 200, "bank": 200, "rounds": 100}


@pytest.mark.parametrize("name", TARGETS)
def test_a_damaged_input_is_read_or_refused(name, tmp_path, monkeypatch):
    monkeypatch.setenv("PITBOOK_KEYS", str(tmp_path / "keys"))
    check, seeds, random = TARGETS[name].check, TARGETS[name].seeds(), Random(name)
    for _ in range(TRIES.get(name, 25)):
        data = random.choice(seeds)
        for _ in range(random.randint(1, 3)):
            data = mutated(data, random)
        check(data)
