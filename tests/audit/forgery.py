"""A forger's tools, written from docs/audit-format.md: they redo every seal, hash and signature."""

import json
import os
from datetime import date
from hashlib import sha256
from io import BytesIO
from pathlib import Path
from zipfile import ZipFile

from cryptography.hazmat.primitives.serialization import load_pem_private_key

from examples.check_audit import check
from projections.exports.audit.checking import check_export
from projections.exports.audit.writing import export_audit

CHECKS = dict.fromkeys(("hand_checked", "sensor_checked", "deck_checked", "not_excluded"), True)
VERIFIED = CHECKS | {"winner": "the winner", "surveillance": "camera 4"}


class Export(dict):
    """A ZIP's files by name."""

    @classmethod
    def of(cls, room, first=None, last=None, **options):
        days = (date.fromisoformat(day) if day else None for day in (first, last))
        export_audit(room.ledger, out := BytesIO(), "auditor", *days, **options)
        return cls.read(out)

    @classmethod
    def read(cls, file):
        with ZipFile(file) as archive:
            return cls({name: archive.read(name) for name in archive.namelist()})

    def zipped(self):
        with ZipFile(out := BytesIO(), "w") as archive:
            for name, data in self.items():
                archive.writestr(name, data)
        return out

    def save(self, path):
        Path(path).write_bytes(self.zipped().getvalue())
        return path

    def json(self, name):
        return json.loads(self[name])

    def lines(self, name="events.jsonl"):
        return [json.loads(line) for line in self[name].splitlines()]

    @property
    def run(self):
        manifest = self.json("manifest.json")
        return manifest["after"]["number"] + 1, manifest["last"]["number"]

    def verdict(self, previous=None, **options):
        return check_export(self.zipped(), previous=previous and previous.zipped(), **options)

    def faults(self, previous=None, **options):
        return " ".join(problem.detail for problem in self.verdict(previous, **options).problems)

    def checked_alone(self):
        """What the checker that imports nothing from Pitbook says."""
        try:
            return check(ZipFile(self.zipped()))
        except Exception as error:
            return f"FAILED: {error!r}"

    def with_(self, name, old, new):
        assert old.encode() in self[name]
        return Export(self | {name: self[name].replace(old.encode(), new.encode())})

    def with_json(self, name, change):
        change(value := self.json(name))
        return Export(self | {name: json.dumps(value).encode()})

    def with_events(self, topic, **fields):
        """Change the last event of a topic."""
        lines = self.lines()
        next(line for line in reversed(lines) if line["topic"] == topic)["event"].update(fields)
        return self.resealed(lines)

    def resealed(self, lines):
        manifest, seals, events = self.json("manifest.json"), [], []
        seal = manifest["after"]
        for number in sorted({line["seal"] for line in lines}):
            digest, position = sha256(f"{seal['digest']}\n".encode()), seal["last_position"]
            for line in (line for line in lines if line["seal"] == number):
                position += 1
                digest.update(line["topic"].encode() + b"\n" + _compact(line["event"]))
                events.append(_compact(line | {"position": position}))
            seals.append(seal := {"number": number, "last_position": position, "digest": digest.hexdigest()})
        ends = {"last": seal} | ({"head": seal} if manifest["head"] == manifest["last"] else {})
        forged = Export(
            self | {"events.jsonl": b"".join(events), "seals.jsonl": b"".join(map(_compact, seals))}
        )
        forged = forged.with_json("closing.json", lambda closing: closing.update(seal=seal))
        return forged.signed(**ends)

    def signed(self, **changes):
        """With the card room's own key."""
        listed = {name: data for name, data in self.items() if not name.startswith("manifest.")}
        files = {
            name: {"bytes": len(data), "sha256": sha256(data).hexdigest()} for name, data in listed.items()
        }
        manifest = self.json("manifest.json") | {"files": files} | changes
        name = sha256(bytes.fromhex(manifest["public_key"])).hexdigest()
        pem = Path(os.environ.get("PITBOOK_KEYS") or "config/pitbook/keys", f"{name}.pem").read_bytes()
        data = json.dumps(manifest).encode()
        return Export(
            self | {"manifest.json": data, "manifest.sig": load_pem_private_key(pem, None).sign(data)}
        )


def _compact(value):
    return json.dumps(value, separators=(",", ":"), ensure_ascii=False).encode() + b"\n"
