"""python -m tests.fuzz TARGET SECONDS FOLDER: fuzz one parser under atheris, which is installed by hand.

The folder keeps the corpus, and the first input to cause each kind of crash. A run goes on past a crash.
"""

import os
import sys
import traceback
from pathlib import Path
from random import Random

import atheris

from tests.fuzz.mutations import mutated

name, seconds, folder = sys.argv[1], sys.argv[2], Path(sys.argv[3])
corpus = folder / name
corpus.mkdir(parents=True, exist_ok=True)
os.environ["PITBOOK_KEYS"] = str(folder / "keys")

with atheris.instrument_imports(include=["hardware_adapters", "ledger", "projections"]):
    from tests.fuzz import archives, targets

    target = (targets.TARGETS | archives.TARGETS)[name]
    for number, seed in enumerate(target.seeds()):
        (corpus / f"seed-{number}").write_bytes(seed)
        target.check(seed)


def check(data):
    try:
        target.check(data)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        crash = folder / f"{name}-{type(error).__name__}-{Path(place.filename).stem}-{place.lineno}.crash"
        if not crash.exists():
            crash.write_bytes(data)
            traceback.print_exc()


def mutate(data, most, seed):
    random = Random(seed)
    return atheris.Mutate(data, most) if random.random() < 0.3 else mutated(data, random)[:most]


options = [
    f"-max_total_time={seconds}",
    f"-max_len={target.longest}",
    "-timeout=30",
    f"-artifact_prefix={folder}/{name}-",
]
atheris.Setup([sys.argv[0], str(corpus), *options], check, custom_mutator=mutate)
atheris.Fuzz()
