"""A signed head: a seal's number and digest under the card room's signature. It fixes all that came before."""

from pydantic import Field

from ledger.command import Paperwork, Role
from ledger.desk import Desk
from ledger.event import Event
from ledger.signing.keys import is_signed
from ledger.signing.succession import signing_key
from ledger.store.seals import Seal


class HeadSigned(Event):
    TOPIC = "head.signed.v1"

    head: int = Field(description="The number of the seal before this entry's")
    digest: str
    signed_at: str = Field(description="In UTC, spelled as it was signed")
    public_key: str
    signature: str

    @property
    def is_genuine(self) -> bool:
        return is_signed(_message(self.head, self.digest, self.signed_at), self.signature, self.public_key)

    def signs(self, seal: Seal) -> bool:
        return (self.head, self.digest) == (seal.number, seal.digest) and self.is_genuine


def sign_head(desk: Desk) -> HeadSigned:
    """Sign the seal before the desk's own, and record the signature in the desk's entry."""
    key, head, now = signing_key(desk), desk.previous(), f"{desk.now:%Y-%m-%dT%H:%M:%SZ}"
    signed = HeadSigned(
        head=head.number,
        digest=head.digest,
        signed_at=now,
        public_key=key.public_key,
        signature=key.sign(_message(head.number, head.digest, now)),
    )
    desk.record(signed)
    desk.say(f"Seal {head.number} is signed: {head.digest}", head=head.number, head_digest=head.digest)
    return signed


def _message(head: int, digest: str, signed_at: str) -> bytes:
    return f"pitbook head 1\n{head}\n{digest}\n{signed_at}\n".encode()


class SignHead(Paperwork):
    """Sign the latest seal, as each day's close and each audit export do."""

    NAME = "head sign"
    ROLES = (Role.ADMINISTRATOR, Role.ACCOUNTANT, Role.AUDITOR)

    def decide(self, desk: Desk) -> None:
        sign_head(desk)
