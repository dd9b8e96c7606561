"""Nothing that a release offered has gone or changed."""

import pytest

from ledger.event import UPCASTS
from tests.compatibility.releases import RELEASES
from tests.compatibility.surface import breaks, changes
from tests.compatibility.today import SURFACES, events


@pytest.mark.parametrize("surface", sorted(set(SURFACES) - {"events"}))
def test_a_program_written_against_any_release_still_works(surface):
    today = SURFACES[surface]()
    broken = [
        f"Since {release}, {each}."
        for release in RELEASES
        for each in breaks(release.promised(surface), today)
    ]
    assert not broken, "\n".join(
        [*broken, "Keep the old form beside the new one. See docs/compatibility.md."]
    )


def test_no_released_topic_has_changed():
    today = events()
    changed = []
    for release in RELEASES:
        written = {
            topic: fields for topic, fields in release.promised("events").items() if topic not in UPCASTS
        }
        changed += [f"Since {release}, {each}." for each in changes(written, today)]
    assert not changed, "\n".join(
        [*changed, "A new shape is a new topic and an upcast. See docs/compatibility.md."]
    )
