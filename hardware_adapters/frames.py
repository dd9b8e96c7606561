"""The gateway protocol's frames: STX, a JSON object, `*`, the object's CRC-32 in hex, and a line feed."""

import json
import re
from binascii import crc32
from collections.abc import Iterator, Mapping

STX = b"\x02"
MAX_FRAME_BYTES = 4096

_FRAME = re.compile(rb"\x02([^\x02]*)\*([0-9A-Fa-f]{8})\r?\n")
_END = re.compile(rb"\n|(?<=.)(?=\x02)", re.DOTALL)


def frame(message: Mapping[str, object]) -> bytes:
    text = json.dumps(message, separators=(",", ":")).encode()
    return b"%s%s*%08X\n" % (STX, text, crc32(text))


class Deframer:
    """Finds frames in a stream, however it is cut up. Damage spoils no more than the frames that it touches."""

    def __init__(self) -> None:
        self._pending = b""

    def feed(self, data: bytes) -> Iterator[bytes | None]:
        """The content of each frame that ends in these bytes, or None for each stretch of damage."""
        self._pending += data
        while end := _END.search(self._pending):
            piece, self._pending = self._pending[: end.end()], self._pending[end.end() :]
            parts = _FRAME.fullmatch(piece) if len(piece) <= MAX_FRAME_BYTES else None
            if parts and crc32(parts[1]) == int(parts[2], 16):
                yield parts[1]
            elif piece.strip():
                yield None
        if len(self._pending) > MAX_FRAME_BYTES:
            self._pending = b""
            yield None
