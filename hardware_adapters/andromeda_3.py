"""Andromeda-3's sensors: which chips are down when the dealer presses the button. A chip is POSITION:SENSOR."""

from datetime import datetime, timedelta
from typing import Literal

from pydantic import BaseModel

SETTLES_IN = timedelta(milliseconds=200)  # a change that does not last this long is a bounce
JUST_AFTER = timedelta(seconds=15)  # of the button: a chip placed now was meant for this round
CHATTER = 10  # bounces of one sensor in a round

Fault = tuple[Literal["late", "chatter", "stuck"], str]


class Sensor(BaseModel):
    covered: bool = False  # as last reported
    since: datetime
    chip: bool = False  # as it last settled
    bounces: int = 0
    doubtful: bool = False  # word that it was lifted may have been lost
    stuck: bool = False  # it has stayed down through a whole round


class Sensors(BaseModel):
    """Kept in the spool, so its fields are part of that format."""

    sensors: dict[str, Sensor] = {}
    pressed_at: datetime | None = None
    lit: list[str] = []  # registered in this round
    uncollected: list[str] = []  # registered, and not yet lifted by the dealer
    late: list[str] = []

    def report(self, chip: str, covered: bool, at: datetime) -> None:
        self._settle(at)
        sensor = self.sensors.setdefault(chip, Sensor(since=at))
        sensor.doubtful = sensor.stuck = False
        if covered != sensor.covered:
            sensor.bounces += sensor.covered != sensor.chip
            sensor.covered, sensor.since = covered, at

    def doubt(self) -> None:
        """After lost messages, a chip that seems to be down counts once at most."""
        for sensor in self.sensors.values():
            sensor.doubtful = True

    def fresh(self, at: datetime) -> list[str]:
        """The chips that are down and that no press of this round has registered."""
        self._settle(at)
        return [chip for chip, each in self.sensors.items() if each.chip and chip not in self.uncollected]

    def just_pressed(self, at: datetime) -> bool:
        return self.pressed_at is not None and at - self.pressed_at <= JUST_AFTER

    def press(self, chips: list[str], at: datetime) -> list[str]:
        """Light these chips' sensors, and give those that were not lit already."""
        new = sorted(set(chips) - set(self.lit))
        self.pressed_at = self.pressed_at or at
        self.lit += new
        self.uncollected += new
        return new

    def next_round(self, at: datetime) -> list[Fault]:
        """Put out the lights. A late chip that is still down is no fault: the next press registers it."""
        down = self.fresh(at)
        faults: list[Fault] = [("late", chip) for chip in self.late if chip not in (*down, *self.lit)]
        for chip, sensor in self.sensors.items():
            if sensor.bounces >= CHATTER:
                faults.append(("chatter", chip))
            sensor.bounces = 0
            if chip in self.uncollected and sensor.doubtful:
                sensor.covered = sensor.chip = False
            elif chip in self.uncollected and sensor.covered and not sensor.stuck:
                sensor.stuck = True
                faults.append(("stuck", chip))
        self.pressed_at, self.lit, self.uncollected, self.late = None, [], [], []
        return faults

    def _settle(self, at: datetime) -> None:
        for chip, sensor in self.sensors.items():
            if sensor.covered == sensor.chip or at - sensor.since < SETTLES_IN:
                continue
            sensor.chip = sensor.covered
            if not sensor.chip and chip in self.uncollected:
                self.uncollected.remove(chip)
            elif sensor.chip and self.just_pressed(sensor.since) and chip not in self.late:
                self.late.append(chip)
