"""What a release promises, in a form that can be stored, and what a later one may not do to it.

A surface has subjects (a command, a route, a topic), which have members (a flag, a field), which have traits.
A plain trait is something offered, and may not go. One that starts with `!` is something demanded of the caller,
and may not come.
"""

import re

REQUIRED = "!required"
LISTED = "!listed"  # only the values that are offered, each as `=value`, are taken

_BOUND = re.compile(r"!(min|max)\w*=(-?[\d.]+)")


def trait(name, value):
    return f"{name}={re.sub(r'[; ]', '_', str(value))}"


def as_text(surface):
    """Subjects that are alike share one line of members."""
    alike = {}
    for subject, members in sorted(surface.items()):
        line = "; ".join(" ".join([name, *sorted(traits)]) for name, traits in members.items())
        alike.setdefault(line or "-", []).append(subject)
    return "".join("\n".join([*subjects, f"  {line}\n"]) for line, subjects in alike.items())


def from_text(text):
    surface = {}
    for subjects, line in re.findall(r"((?:^\S.*\n)+)  (.*)\n", text, re.M):
        members = {name: set(traits) for name, *traits in map(str.split, line.split("; ")) if name != "-"}
        surface |= dict.fromkeys(subjects.splitlines(), members)
    return surface


def breaks(promised, today):
    """What would stop a program that was written against `promised`."""
    for subject, members in promised.items():
        if subject not in today:
            yield f"{subject} is gone"
            continue
        for name, traits in today[subject].items():
            if name not in members and REQUIRED in traits and _parent(name) in ("", *members):
                yield f"{subject}: {name} is new, and required"
        for name, was in members.items():
            if name not in today[subject]:
                yield f"{subject}: {name} is gone"
            else:
                yield from (f"{subject}: {name} {how}" for how in _narrowings(was, today[subject][name]))


def changes(promised, today):
    """For what is stored, where an addition is as bad as a loss: an older version would call it damage."""
    for subject, members in promised.items():
        if subject not in today:
            yield f"{subject} is gone, and has no upcast"
            continue
        for name in members | today[subject]:
            was, now = (" ".join(sorted(each.get(name, ["absent"]))) for each in (members, today[subject]))
            if was != now:
                yield f"{subject}: {name} was {was}, and is {now}"


def _parent(name):
    return name.rpartition(".")[0]


def _narrowings(was, now):
    for lost in sorted(was - now):
        is_free_now = lost.startswith("=") and LISTED in was - now
        if not lost.startswith("!") and not is_free_now:
            yield f"has lost {lost}"
    for gained in sorted(now - was):
        if gained.startswith("!") and not any(_is_looser(gained, each) for each in was):
            yield f"has gained {gained[1:]}"


def _is_looser(bound, earlier):
    new, old = _BOUND.fullmatch(bound), _BOUND.fullmatch(earlier)
    if not (new and old) or bound.split("=")[0] != earlier.split("=")[0]:
        return False
    return (float(new[2]) > float(old[2])) == (new[1] == "max")
