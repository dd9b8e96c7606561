"""The limits on statements and sheets."""

import re
from datetime import date, datetime, timedelta
from io import BytesIO
from zipfile import ZIP_DEFLATED, ZipFile

from openpyxl import Workbook

from tests.limits.limit import Limit, blanks, written
from tests.statements.samples import OFX

_HEADER, _ROW = "Date,Description,Amount", "03/02/2026,DEPOSIT,1.25"


def _preview(*parts):
    return ["bank", "preview", written("march.csv", *parts)]


def _rows(count):
    return (f"\n03/02/2026,DEPOSIT {number},1.25" for number in range(count))


def _largest(size):
    """As many transactions as are allowed, each as long as the size then permits."""
    each, rest = divmod(size - len(_HEADER), 100_000)
    rows = (f"\n03/02/2026,{number:x<{each - 17 + (number < rest)}},1.25" for number in range(100_000))
    return _preview(_HEADER, rows)


def _cells(count):
    rows, rest = divmod(count - 206, 200)
    lines = [f"\n{_ROW}", *[f"\n{_ROW}" + ",xy" * 197] * rows, f"\n{_ROW}" + ",xy" * rest]
    return _preview(_HEADER, (f",c{number}" for number in range(197)), lines)


def _ofx(count):
    head, _, rest = OFX.partition("<STMTTRN>")
    each = "<STMTTRN><TRNTYPE>CREDIT<DTPOSTED>20260302<TRNAMT>1.25<FITID>{}</STMTTRN>\n"
    return _preview(head, map(each.format, range(count)), rest[rest.index("</BANKTRANLIST>") :])


def _ofx_statements(count):
    """Of one account, with as many transactions in all as are allowed."""
    start, first, last, end = map(OFX.index, ("<STMTRS>", "<STMTTRN>", "</BANKTRANLIST>", "</STMTRS>"))
    each = "<STMTTRN><TRNTYPE>CREDIT<DTPOSTED>20260302<TRNAMT>{}</STMTTRN>\n"
    lists = ("".join(map(each.format, range(n, 100_000, count))) for n in range(count))
    statements = (f"{OFX[start:first]}{own}{OFX[last:end]}</STMTRS>" for own in lists)
    return _preview(OFX[:start], statements, OFX[end:].removeprefix("</STMTRS>"))


def _bai2_balance(cents):
    account = f"03,4401234,,015,{cents},,/\n49,{cents},2/\n"
    head, ends = "01,1,C,260306,0200,1,,,2/\n02,C,1,1,260302,,USD,2/\n", f"98,{cents},1,4/\n99,{cents},1,6/\n"
    return ["bank", "import", written("march.bai", head, account, ends)]


def _bai2(records):
    count, head = records - 6, "01,1,C,260306,0200,1,,,2/\n02,C,1,1,260302,,USD,2/\n03,4401234,,/\n"
    ends = f"49,{count},{count + 2}/\n98,{count},1,{count + 4}/\n99,{count},1,{records}/\n"
    return _preview(head, map("16,301,1,Z,B{},,Cage\n".format, range(count)), ends)


def _bai2_fields(count):
    head = "01,1,C,260306,0200,1,,,2/\n02,C,1,1,260302,,USD,2/\n03,4401234,,/\n16,301,1,Z,B,,C"
    ends = "\n49,1,3/\n98,1,1,5/\n99,1,1,7/\n"
    return _preview(head, ",xy" * (count - (head + ends).count(",")), ends)


def _workbook(xml, inside=b"</sheetData>"):
    """A header, and what `xml` gives from the unpacked parts of all the rest."""
    book = Workbook()
    book.active.append(_HEADER.split(","))
    book.save(saved := BytesIO())
    with ZipFile(saved) as old, ZipFile("march.xlsx", "w", ZIP_DEFLATED, compresslevel=1) as new:
        for name in old.namelist():
            before, end, after = old.read(name).partition(inside)
            added = xml({name: old.read(name) for name in old.namelist()}) if end else []
            with new.open(name, "w") as part:
                part.writelines([before, *added, end, after])
    return ["bank", "preview", "march.xlsx"]


def _sheet_row(description="DEPOSIT", columns=3):
    texts = "".join(f'<c t="inlineStr"><is><t>{text}</t></is></c>' for text in ("03/02/2026", description))
    return f"<row>{texts}{'<c><v>1.25</v></c>' * (columns - 2)}</row>".encode()


def _unpacked(size):
    def rows(parts):
        count, rest = divmod(size - sum(map(len, parts.values())), len(row := _sheet_row("x" * 400)))
        return [*[row] * count, b" " * rest]

    return _workbook(rows)


def _sheet_cells(count):
    rows, rest = divmod(count - 6, 200)
    return _workbook(lambda _: [*[_sheet_row(columns=200)] * rows, _sheet_row(columns=3 + rest)])


def _styles(count):
    """With the other elements outside the rows, in the parts that are read."""

    def more(parts):
        read = [data for name, data in parts.items() if name not in ("docProps/app.xml", "_rels/.rels")]
        others = sum(len(re.findall(rb"<\w", re.sub(rb"<row.*</row>", b"", data))) for data in read)
        return [b"<xf/>" * (count - others)]

    return _workbook(more, b"</cellXfs>")


def _in_year(year):
    return _preview(_HEADER, f"\n{year}-03-02,DEPOSIT,1.25")


def _counts(rows, titles=0):
    days = (date(2026, 3, 6) - timedelta(days=number // 4) for number in range(rows))
    lines = (f"{day},{('BJ-1', 'BJ-2', 'MW-1', 'A1-1')[n % 4]},5000,5000,10\n" for n, day in enumerate(days))
    return [
        "count",
        "import",
        written("counts.csv", "A title\n" * titles, "Day,Table,Opener,Closer,Drop\n", lines),
    ]


def _hardware(kind, header, line):
    def command(lines):
        times = (datetime.fromisoformat("2026-04-01") + timedelta(minutes=n) for n in range(lines))
        rows = (line.format(at=at, n=n + 1) for n, at in enumerate(times))
        return [kind, "import", written("lines.csv", header, rows)]

    return command


def _slips(count):
    box = "--day", "2026-03-06", "--opener", "5", "--closer", "5", "--drop", "5", "--fills", "5"
    return ["count", "enter", "BJ-1", *box, "--fill-slips", f"{10**9 + 1}-{10**9 + count}"]


LIMITS = [
    Limit("statement bytes", 20_000_000, _largest, "limit of 20,000,000|20 MB", far=300_000_000, heavy=True),
    Limit("CSV rows", 100_000, lambda n: _preview(_HEADER, _rows(n)), "100,000", far=500_000, heavy=True),
    Limit("OFX transactions", 100_000, _ofx, "100,000", far=250_000, slow=True),
    Limit("BAI2 records", 100_000, _bai2, "100,000", far=700_000, slow=True),
    Limit("BAI2 fields", 2_000_000, _bai2_fields, "limit of 2,000,000", far=6_400_000, heavy=True),
    Limit("workbook bytes", 50_000_000, _unpacked, "limit of 50,000,000", far=500_000_000, heavy=True),
    Limit(
        "workbook rows",
        100_000,
        lambda n: _workbook(lambda _: [_sheet_row()] * (n - 1)),
        "limit of 100,000 rows",
        slow=True,
    ),
    Limit(
        "workbook columns",
        200,
        lambda n: _workbook(lambda _: [_sheet_row(columns=n)]),
        "limit of 200 columns",
        far=16_384,
    ),
    Limit("workbook cells", 2_000_000, _sheet_cells, "limit of 2,000,000 cells", slow=True),
    Limit(
        "workbook styles",
        200_000,
        _styles,
        "limit of 200,000 styles",
        far=9_000_000,
        slow=True,
    ),
    Limit(
        "workbook row's elements",
        200_000,
        lambda n: _workbook(lambda _: [b"<row>", b"<c/>" * n, b"</row>"]),
        "limit of 200,000 styles",
        far=12_000_000,
        heavy=True,
    ),
    Limit(
        "workbook rows at full width",
        6103,
        lambda n: _workbook(lambda _: [b'<row><c r="XFD1"/></row>'] * n),
        "limit of 2,000,000 cells",
        far=1_000_000,
        slow=True,
    ),
    Limit("OFX statements", 1000, _ofx_statements, "limit of 1,000 statements", slow=True),
    Limit("balance cents", 100_000_000_00, _bai2_balance, r"limit of \$100,000,000", far=10**20 - 1),
    Limit("statement year", 2199, _in_year, "2200-03-02"),
    Limit("statement years before 2000", 30, lambda n: _in_year(2000 - n), "1969-03-02"),
    Limit(
        "columns",
        200,
        lambda n: _preview(_HEADER, (f",c{k}" for k in range(n - 3)), "\n", _ROW, ",x" * (n - 3)),
        "limit of 200 columns",
        far=1500,
    ),
    Limit(
        "line characters",
        10_000,
        lambda n: _preview(_HEADER, "\n", _ROW, blanks(n - len(_ROW)), "\n", _ROW),
        "limit of 10,000 characters",
        far=19_000_000,
    ),
    Limit("CSV cells", 2_000_000, _cells, "limit of 2,000,000 cells", far=6_400_000, slow=True),
    Limit("rows above the header", 100, lambda n: _counts(2, titles=n), "at most 100 rows above"),
    Limit(
        "new bank lines",
        5000,
        lambda n: ["bank", "import", _preview(_HEADER, _rows(n))[-1]],
        "limit of 5,000 new lines",
        far=50_000,
        heavy=True,
    ),
    Limit("count rows", 10_000, _counts, "limit of 10,000", far=35_000, heavy=True),
    Limit("slips", 200, _slips, "200", far=10**9, far_refusal="200"),
    Limit(
        "counter lines",
        20_000,
        _hardware("counter", "table,at,reading\n", "MW-1,{at},{n}\n"),
        "limit of 20,000",
        far=100_000,
        slow=True,
    ),
    Limit(
        "logger lines",
        20_000,
        _hardware("logger", "table,at,hand,wagers\n", "A1-1,{at},{n},2\n"),
        "limit of 20,000",
        far=100_000,
        slow=True,
    ),
]
