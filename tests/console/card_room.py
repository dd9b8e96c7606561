"""A card room with something on every page, as it stands on the morning of April 3."""

from tests.room import HOUSE, Room, seat

NOW = "2026-04-03 10:00"
PASSWORD = "a long enough password"
STAFF = ("administrator", "supervisor", "cashier", "accountant", "surveillance", "auditor")

SCRIPT = "<script>document.title='ran'</script>"
MORE = f"""
[jackpots.bonus]
kind = "house"
paytable = "PT-BJS-213-02"
wager = "1.00"
prize = "2500.00"

[tables."{SCRIPT}"]
game = "21_plus_3"
decks = 6
sensors = ["bonus"]

[tables.BJ-3]
game = "21_plus_3"
decks = 6
sensors = ["aces"]

[hardware.BJ-3]
model = "milky_way"
"""

# The bank's March: the one deposit, and a fee that the books do not have yet.
STATEMENT = f"""Date,Description,Amount,Balance
03/09/2026,DEPOSIT,12.50,20012.50
03/31/2026,{SCRIPT} SERVICE FEE,-15.00,19997.50
"""


def build(address):
    room = Room(address, HOUSE + MORE, now="2026-03-01 12:00")
    for number, name in enumerate(STAFF, 101):
        details = {"full_name": f"The {name}", "employee_number": str(number), "password": PASSWORD}
        room.do("user add", by="administrator", name=name, role=[name], **details)
    room.do("escrow open", by="accountant", bank="Cascade Bank", number="1234567", balance="20000")

    room.set_clock("2026-03-07 20:00")
    for _ in range(10):  # R1 to R10 put $10.00 on the meter and $2.50 in the reserve
        room.deal("Ks 9d", seat(1, sensors=[1]))
    room.set_clock("2026-03-09 11:00")
    room.do("deposit", by="accountant", amount="12.50", slip="501", reason=SCRIPT)

    room.set_clock("2026-04-02 21:14")
    lost = seat(3, "Th Qd stand", net_paid={"main": "-25"}, main="25")  # 20 beats 19, and the dealer took it
    split = seat(5, "8s 8d split 3h double Kc 9d stand", lucky_ladies="5")
    room.deal("Ks 9d", lost, split, id="MISPAID")
    room.deal("Ks 9d", seat(2, sensors=[1]), table=SCRIPT, id="SCRIPTED")
    room.send('{"id": "TORN", "table": "BJ-9", "at": "2026-04-02T21:00:00-07:00", "sensor_counts": [2]}')
    room.set_clock(NOW)
    return room
