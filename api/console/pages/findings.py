"""Findings, and following each one up."""

from flask import g, redirect, request
from flask.typing import ResponseReturnValue

from api.console import links, session
from api.console.page import errand, moved_on, page, show, visiting
from api.console.visit import Line, Visit, day_asked
from api.office.callers import Caller
from ledger.refusal import NotFound, Refusal
import re

from ledger.findings.follow_up import FollowUp
from projections.findings.waiting import open_findings

MOST_LISTED = 200


@page("/findings")
def findings(visit: Visit) -> ResponseReturnValue:
    return show("findings", waiting=open_findings(visit.reading, MOST_LISTED), most=MOST_LISTED)


@page("/findings/<id>")
def finding(visit: Visit, id: str) -> ResponseReturnValue:
    parts = re.fullmatch(r"(\d{1,18})-\d+", id, re.ASCII)  # it begins with the seal that raised it
    day = parts and visit.reading.log.entry(int(parts[1])).heading.day
    for line in visit.lines("findings", day, day, finding=id) if day else ():
        return show("finding", line=line, follow_up=visit.reading.books.get(FollowUp, id))
    raise NotFound(f"There is no finding {id[:60]!r}.")
