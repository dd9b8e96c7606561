from tests.room import columns


def seats(line):
    """The seats registered in each settled round."""
    rounds = {}
    for round, seat in columns(line.room.report("wagers", wager="jackpot:aces"), "round", "seat"):
        rounds.setdefault(round, []).append(seat)
    return list(rounds.values())


def test_a_chip_counts_only_when_the_button_registers_it(line):
    line.chip(1)
    line.chip(2)
    line.chip(2, on=False)
    assert line.room.accrued("aces")[0] == 0
    line.say("button")
    assert line.room.accrued("aces") == (1, "10001.000000")
    line.chip(1, on=False)
    line.say("next_round")
    assert (seats(line), line.room.kinds()) == ([[1]], [])


def test_a_bounce_at_the_button_neither_loses_a_chip_nor_makes_one(line):
    line.chip(1)
    line.chip(1, on=False)
    line.chip(2, after=0.05)
    line.say("button", 0.05)
    line.chip(1, after=0.02)
    line.chip(2, on=False, after=0.02)
    line.chip(1, on=False)
    line.say("next_round")
    assert (seats(line), line.room.kinds()) == ([[1]], [])


def test_a_chattering_sensor_counts_once_and_is_a_finding(line):
    for bounce in range(21):
        line.chip(4, on=bounce % 2 == 0, after=0.03)
    line.say("button")
    line.chip(4, on=False)
    line.say("next_round")
    assert (seats(line), line.room.kinds()) == ([[4]], ["sensor_chatter"])


def test_a_late_chip_waits_for_the_next_round_or_is_a_finding_if_taken_off(line):
    line.chip(1)
    line.say("button")
    line.chip(1, on=False)
    line.chip(2)
    line.chip(3)
    line.chip(3, on=False)
    line.say("next_round", 30)
    line.say("button")
    line.chip(2, on=False)
    line.say("next_round")
    assert seats(line) == [[1], [2]]
    [finding] = line.room.report("findings")
    assert (finding["kind"], "position 3" in finding["detail"]) == ("late_chip", True)


def test_a_second_press_takes_in_a_late_chip_and_counts_no_other_twice(line):
    line.chip(1)
    line.say("button")
    line.say("button", 0.1)
    line.chip(2)
    line.say("button")
    line.say("button", 60)  # with the same chips still down
    line.chip(1, on=False)
    line.chip(2, on=False)
    line.say("next_round")
    assert (seats(line), line.room.kinds()) == ([[1, 2]], [])


def test_the_next_rounds_button_ends_a_round_that_was_not_ended(line):
    for _ in range(2):
        line.chip(1, after=40)
        line.say("button")
        line.chip(1, on=False)
    line.say("off")
    assert seats(line) == [[1], [1]]


def test_a_sensor_that_stays_covered_counts_each_round_and_is_one_finding(line):
    line.chip(1)
    for type in ("button", "next_round") * 3:
        line.say(type)
    assert (seats(line), line.room.kinds()) == ([[1]] * 3, ["sensor_stuck"])


def test_a_chip_whose_lifting_was_lost_does_not_count_for_ever(line):
    line.chip(1)
    line.say("button")
    line.number += 1
    for type in ("next_round", "button", "next_round"):
        line.say(type)
    assert (seats(line), line.room.kinds()) == ([[1]], ["message_gap"])


def test_hardware_may_state_its_chips_at_the_button(line):
    line.say("button", chips=["2:1", "5:1"])
    line.say("next_round")
    assert seats(line) == [[2, 5]]
