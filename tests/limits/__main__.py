"""python -m tests.limits [NAME...]: what an input costs at each limit, just past it and far past it."""

import os
import sys
from contextlib import chdir
from tempfile import TemporaryDirectory

from tests.limits import exports, files, records, server

failed = False
with TemporaryDirectory() as folder, chdir(folder):
    os.environ["PITBOOK_KEYS"] = folder
    for limit in [*records.LIMITS, *files.LIMITS, *exports.LIMITS, *server.LIMITS]:
        if sys.argv[1:] and limit.name not in sys.argv:
            continue
        for place, size in {"at": limit.most, "past": limit.most + 1, "far": limit.far}.items():
            if size:
                held = limit.held(size, ran := limit.attempt(size))
                failed |= not held
                outcome = "" if held else f"WRONG, with status {ran.status}: {ran.said[-400:]}"
                print(f"{limit.name:28}{place:5}{ran.seconds:6.1f} s{ran.megabytes:5} MB  {outcome}")
sys.exit(failed)
