"""Changes that keep most of an input's structure, and so get further into a parser than changed bits do."""

import re

_WORD = re.compile(rb"[\w.:+-]+|.", re.DOTALL)
_VALUE = re.compile(rb'"(?:[^"\\\n]|\\.)*"|-?\d[\d.]*|true|false|null')

VALUES = [
    *b'null true 0 -1 1.5 1e999 1e-999 NaN [] {} [[]] [null] {"":0} "" "-0" "0.001" "1e9" "100%" "0%"'.split(),
    *(b'" "', rb'"\u0000"', rb'"\ud800"', rb'"a\nb"', '"²"'.encode(), '"٣"'.encode(), '"İß"'.encode()),
    *(str(2**power).encode() for power in (4, 31, 53, 63, 64)),
    *(b"9" * 5000, b'"' + b"9" * 30 + b'"', b'"' + b"x" * 300 + b'"', b'"1000000"', b'"100000000"'),
    *(b'"0001-01-01T00:00:00+23:59"', b'"9999-12-31T23:59:59-23:59"', b'"2026-11-01 01:30"'),
    *(b'"2026-03-08 02:30"', b'"0001-01-01"', b'"9999-12-31"', b'"2000-01-01T00:00:00Z"'),
]
WORDS = [
    *(value.strip(b'"') for value in VALUES),
    *(bytes([byte]) for byte in b'\0\x02\t\n\r"\\,;*<>/()[]{}=\xff'),
    *b"split double double:0 surrender rescue As 12/31/9999 01/01/0001 13/13/13 46095 Total 88, &#0;".split(),
]


def mutated(data, random):
    """With a value, a word or a line replaced, dropped or repeated."""
    kind = random.random()
    values = list(_VALUE.finditer(data))
    if kind < 0.5 and values:
        old = random.choice(values)
        new = random.choice(VALUES) if random.random() < 0.6 else random.choice(values)[0]
        return data[: old.start()] + new + data[old.end() :]
    pieces = data.splitlines(keepends=True) if kind > 0.85 else _WORD.findall(data)
    place = random.randint(0, len(pieces))
    new = random.choice(random.choice([WORDS, pieces or WORDS, [b""]]))
    pieces[place : place + random.choice([0, 1, 1, 2])] = [new]
    return b"".join(pieces)
