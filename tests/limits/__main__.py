"""python -m tests.limits [NAME...]: what an input costs at each limit, just past it and far past it."""

import os
import re
import sys
from contextlib import chdir
from tempfile import TemporaryDirectory

from tests.limits import files, records

failed = False
with TemporaryDirectory() as folder, chdir(folder):
    os.environ["PITBOOK_KEYS"] = folder
    for limit in [*records.LIMITS, *files.LIMITS, *files.ZIP_LIMITS]:
        if sys.argv[1:] and limit.name not in sys.argv:
            continue
        sizes = {"at": (limit.most, None), "past": (limit.most + 1, limit.refusal)}
        for place, (size, refusal) in (sizes | {"far": (limit.far, limit.far_refusal)}).items():
            if size:
                ran = limit.attempt(size)
                if refusal:
                    right = ran.status in (1, 2) and re.search(refusal, ran.said)
                else:
                    right = "limit" not in ran.said if limit in files.ZIP_LIMITS else ran.status == 0
                failed |= not right
                outcome = "" if right else f"WRONG, with status {ran.status}: {ran.said[-400:]}"
                print(f"{limit.name:26}{place:5}{ran.seconds:6.1f} s{ran.megabytes:5} MB  {outcome}")
sys.exit(failed)
