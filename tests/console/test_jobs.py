"""Each main job from start to finish, in a real browser, by the words on the screen."""

import io
import re
import zipfile
from datetime import timedelta

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.console.card_room import PASSWORD, SCRIPT, STATEMENT
from tests.room import columns, seat


def press(page, name):
    page.get_by_role("main").get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def downloaded(page, action, name):
    with page.expect_download() as download:
        action(page, name)
    return download.value.path().read_bytes()


def pdf_text(data):
    return " ".join(each.extract_text() for each in PdfReader(io.BytesIO(data)).pages)


def choose_file(page, label, name, data):
    page.get_by_label(label, exact=True).set_input_files(
        {"name": name, "mimeType": "text/plain", "buffer": data}
    )


def test_an_accountant_reconciles_a_month(room, screen):
    page = screen("accountant")
    follow(page, "Escrow")
    follow(page, "Reconcile March 2026")
    follow(page, "Import a bank statement")
    choose_file(page, "File", "march.csv", STATEMENT.encode())
    press(page, "Preview")
    expect(page.get_by_role("cell", name=f"{SCRIPT} SERVICE FEE")).to_be_visible()
    assert room.report("bank-lines") == []

    press(page, "Record march.csv")
    expect(page.get_by_role("heading", name="$15.00 is unexplained")).to_be_visible()
    expect(page.get_by_role("button", name="Sign the reconciliation")).to_have_count(0)

    follow(page, "Unmatch")  # the deposit was matched by itself; it can be matched by hand as well
    page.get_by_label("Reason").fill("To look at it again")
    press(page, "Undo a match")
    page.get_by_label("Bank line of $12.50").check()
    page.get_by_label("Deposit of $12.50").check()
    press(page, "Match the ticked")
    expect(page.get_by_text("Matched by hand").last).to_be_visible()

    follow(page, "Book it")
    page.get_by_label("Kind").select_option("fee")
    press(page, "Book a bank line")
    press(page, "Sign the reconciliation")
    expect(page.get_by_text("Signed by The accountant, no. 104")).to_be_visible()
    assert page.title() != "ran"

    # 20,000.00 to open, 12.50 deposited, and a fee of 15.00.
    signed = columns(room.report("reconciliations"), "month", "status", "bank_balance", "unexplained")
    assert signed == [("2026-03", "signed", "19997.50", "0.00")]
    printed = pdf_text(downloaded(page, follow, "Download the PDF"))
    assert "19,997.50" in printed and "The accountant" in printed


def test_a_dispute_is_settled_while_the_player_waits(room, screen):
    page = screen("surveillance")
    follow(page, "Replay")
    page.get_by_label("Table", exact=True).select_option("BJ-1")
    page.get_by_label("Around").fill("9:15 pm")
    page.get_by_label("Cards", exact=True).fill("10h Q♦")
    page.keyboard.press("Enter")
    follow(page, "MISPAID")

    # 20 against 19 wins $25, and the dealer took $25.
    expect(page.get_by_role("row", name="$50.00 short")).to_contain_text("−25.00")
    caption, cards = page.locator(".caption:visible"), page.locator(".felt .card:visible")
    expect(cards).to_have_count(9)  # the dealer's two, two at seat 3, and five in seat 5's split
    page.keyboard.press("Home")
    expect(caption).to_contain_text("Step 1 of")
    expect(cards).to_have_count(0)
    for _ in range(4):  # three wagers, then the first card
        page.keyboard.press("ArrowRight")
    expect(cards).to_have_text(["10♥"])

    follow(page, "What if…")
    page.get_by_label("Dealer").fill("Ks Kd")
    press(page, "Settle it")
    expect(page.get_by_text("seat 3 was due $25.00 more")).to_be_visible()  # a push

    follow(page, "Round MISPAID")
    follow(page, "Open a case")
    page.get_by_label("Claim").fill("The dealer took my twenty")
    press(page, "Open a case")
    follow(page, "Add evidence")
    page.get_by_label("Camera").fill("14")
    page.get_by_label("Start").fill("4/2/2026 9:10 pm")
    page.get_by_label("End").fill("4/2/2026 9:20 pm")
    press(page, "Add evidence")
    expect(page.get_by_text("A supervisor decides")).to_be_visible()
    [case] = columns(room.report("cases"), "case")

    page = screen("supervisor")
    follow(page, f"Decide case {case}")
    decision = page.locator("#case-resolve")
    expect(decision.get_by_label("Owed")).to_have_value("50.00")
    decision.get_by_label("Outcome").select_option("player")
    decision.get_by_label("Reason").fill("Twenty beats nineteen")
    decision.get_by_label("Second person").fill("accountant")
    decision.get_by_label("Their password").fill(PASSWORD)
    press(page, "Resolve the case")
    press(page, "Pay the player")
    expect(page.get_by_role("heading", level=1)).to_contain_text("Closed")
    assert columns(room.report("cases"), "outcome", "seat", "paid") == [("player", 3, "50.00")]
    assert "Twenty beats nineteen" in pdf_text(downloaded(page, follow, "Download the PDF"))


def test_an_audit_is_exported_and_verified_and_a_changed_one_fails(room, screen, pitbook, tmp_path):
    page = screen("auditor")
    follow(page, "Compliance")
    follow(page, "Audit export")
    page.get_by_label("First day").fill("March 1, 2026")
    page.get_by_label("Last day").fill("3/31/26")
    export = downloaded(page, press, "Download the export")
    (tmp_path / "audit.zip").write_bytes(export)
    assert pitbook("verify", "audit.zip").status == 0
    assert columns(room.report("copies"), "by") == ["auditor"]

    choose_file(page, "Export", "audit.zip", export)
    press(page, "Check it")
    expect(page.get_by_role("status")).to_contain_text("The export is sound.")

    forged = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(export)) as real, zipfile.ZipFile(forged, "w") as copy:
        for name in real.namelist():
            copy.writestr(name, real.read(name).replace(b'"card":"Th"', b'"card":"Ah"'))
    choose_file(page, "Export", "forged.zip", forged.getvalue())
    press(page, "Check it")
    expect(page.get_by_role("status")).to_contain_text("The export failed its check.")

    press(page, "Verify the whole ledger")
    expect(page.get_by_role("status")).to_contain_text("The ledger is sound.")


def test_one_person_verifies_a_prize_and_another_pays_it(room, screen):
    room.hit(id="HIT")  # $10,011: the seed, ten wagers and its own
    page = screen("supervisor")
    follow(page, "Prize desk")
    follow(page, "Verify")
    page.get_by_label("Winner", exact=True).fill("The winner")
    page.get_by_label("Surveillance").fill("Camera 4")
    for check in ("The cards make", "The wager was placed", "The deck or shoe"):
        page.get_by_label(check).check()
    press(page, "Verify the prize")

    unticked = page.get_by_label("not on the self-exclusion list")
    expect(unticked).to_be_focused()
    expect(unticked).to_have_accessible_description(re.compile("WAC 230-23-030"))
    expect(page.get_by_label("Winner", exact=True)).to_have_value("The winner")
    page.keyboard.press("Space")
    press(page, "Verify the prize")
    expect(page.get_by_text("so someone else must pay it")).to_be_visible()

    page = screen("cashier")
    follow(page, "Prize desk")
    follow(page, "Pay")
    expect(page.get_by_label("Cash")).to_have_value("5,000.00")
    expect(page.get_by_label("Withheld")).to_have_value("2,401.44")  # 24% of 10,011 less the $5 wager
    page.get_by_label("Check", exact=True).fill("2001")
    page.get_by_role("button", name="Pay the prize").dblclick()
    expect(page.get_by_role("status")).to_contain_text("is paid in full")
    payments = columns(room.report("prize-history", step="paid"), "amount", "via", "by")
    assert payments == [
        ("2401.44", "withheld", "cashier"),
        ("5000.00", "cage", "cashier"),
        ("2609.56", "escrow", "cashier"),
    ]

    follow(page, "Slip")
    page.emulate_media(media="print")
    expect(page.get_by_role("navigation")).to_have_count(0)
    for words in ("$10,011.00", "The supervisor (no. 102)", "Paid by check 2001", "Form W-2G"):
        expect(page.get_by_role("main")).to_contain_text(words)


def test_what_was_typed_outlasts_the_session_and_is_not_sent_again_unasked(room, screen):
    def sent_too_late(name):
        page.goto("/do/jackpot/take-reserve")
        page.get_by_label("Jackpot", exact=True).select_option("aces")
        page.get_by_label("Amount").fill("1.50")
        page.get_by_label("Reason").fill(SCRIPT)
        page.get_by_label("Their password").fill(PASSWORD)
        room.now += timedelta(hours=12)
        press(page, "Take reserve as receipts")
        expect(page.get_by_text("Your session had ended, so nothing was recorded")).to_be_visible()
        assert PASSWORD not in page.evaluate("JSON.stringify(sessionStorage)")
        page.get_by_label("Name").fill(name)
        page.get_by_label("Password").fill(PASSWORD)
        press(page, "Sign in")
        page.wait_for_url("/do/jackpot/take-reserve")
        assert page.evaluate("sessionStorage.length") == 0
        boxes = (page.get_by_label(label, exact=True) for label in ("Amount", "Reason", "Their password"))
        return [box.input_value() for box in boxes]

    page = screen("accountant")
    assert sent_too_late("accountant") == ["1.50", SCRIPT, ""]
    expect(page.get_by_text("It is not yet recorded")).to_be_visible()
    assert sent_too_late("supervisor") == ["", "", ""]
    assert room.report("adjustments") == []


def test_linked_displays_move_together_and_say_when_stopped_or_stale(room, server, screen):
    token = room.do("device add", by="administrator", name="sign", display=True).result["token"]
    first, second = screen(), screen("supervisor")
    first.goto("/display/BJ-1")
    first.get_by_label("The display’s token").fill(token)
    first.keyboard.press("Enter")
    second.goto("/display/BJ-2")
    for page in (first, second):
        expect(page.locator(".sum")).to_have_text("$10,010.00")
    room.deal("Ks 9d", seat(1, sensors=[1]), id="ONE MORE")
    for page in (first, second):
        expect(page.locator(".sum")).to_have_text("$10,011.00")

    room.do("jackpot suspend", jackpot="aces", reason="A test of the display")
    expect(first.get_by_text("This jackpot is stopped")).to_be_visible()

    stale = first.get_by_text("has lost its feed")
    expect(stale).to_be_hidden()
    server.stop()
    expect(stale).to_be_visible()
    server.start()
    expect(stale).to_be_hidden()


def test_no_page_is_wider_than_a_tablet(screen):
    page = screen("accountant")
    page.set_viewport_size({"width": 768, "height": 1024})
    places = (
        page.get_by_role("navigation", name="Pages")
        .get_by_role("link")
        .evaluate_all("all => all.map(a => a.href)")
    )
    assert len(places) > 10
    for address in (
        *places,
        "/jackpots/aces",
        "/rounds/MISPAID",
        "/escrow/2026-03",
        "/reports/meter-history",
    ):
        page.goto(address)
        assert page.locator("html").evaluate("html => html.scrollWidth") == 768, address


def test_a_laptop_shows_the_whole_reason_for_each_pay(room, screen):
    case = room.do("case open", claim="The dealer took my twenty", round="MISPAID", seat=3).result["case"]
    seen = room.do("case open", claim="The dealer had twenty", round="MISPAID", seat=5).result["case"]
    room.do("case hand", case=seen, dealer="Ks Kd")
    page = screen("surveillance")
    page.set_viewport_size({"width": 1280, "height": 800})
    what_if = "/what-if?round=MISPAID&dealer=Ks+Kd&ask=yes"
    for address in (f"/cases/{case}", f"/cases/{seen}", "/rounds/MISPAID", what_if):
        page.goto(address)
        hidden = page.locator(".scroll").evaluate_all("all => all.map(a => a.scrollWidth - a.clientWidth)")
        assert set(hidden) == {0}, address
