"""What a workbook stores is not always what its user sees."""

import re
import subprocess
import sys
import zipfile
from datetime import datetime
from pathlib import Path

import pytest
import xlsxwriter

from ells import InputError, read_demand

pytestmark = pytest.mark.filterwarnings("ignore::ells_planner.notes.Note")

XLS = Path(__file__).parent / "workbooks" / "faults.xls"
SHEET, BOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"
UNCALCULATED = "cell B3 .*never calculated: open the workbook, and save it"


def items(path, **options):
    return {name: row.tolist() for name, row in read_demand(path, **options).items.items()}


@pytest.fixture
def xlsx(tmp_path):
    """Write periods 1 and 2 of item 'a', let `fill` write B3, and make `edits` to the XML."""

    def xlsx(fill, **edits):
        path = tmp_path / "demand.xlsx"
        with xlsxwriter.Workbook(path) as book:
            sheet = book.add_worksheet()
            for r, row in enumerate([["t", "a"], [1, 5], [2]]):
                sheet.write_row(r, 0, row)
            fill(sheet, book)
        with zipfile.ZipFile(path) as archive:
            parts = {name: archive.read(name).decode() for name in archive.namelist()}
        for key, edit in edits.items():
            name = {"sheet": SHEET, "book": BOOK, "styles": "xl/styles.xml"}[key]
            assert edit(parts[name]) != parts[name]
            parts[name] = edit(parts[name])
        with zipfile.ZipFile(path, "w") as archive:
            for name, text in parts.items():
                archive.writestr(name, text)
        return path

    return xlsx


def formula(value=0):
    return lambda sheet, book: sheet.write_formula("B3", "=B2*2", None, value)


def replacing(pattern, new):
    return lambda xml: re.sub(pattern, new, xml)


def prefixed(xml):
    return re.sub(r"<(/?)(?=\w)", r"<\1x:", xml).replace("xmlns=", "xmlns:x=")


SAVED = replacing(' fullCalcOnLoad="1"', "")


@pytest.mark.parametrize(
    "edits",
    [
        {},
        {"sheet": prefixed, "book": prefixed},
        {"sheet": replacing("<f>.*</f>", '<f t="shared" si="0"/>')},
        {"sheet": replacing("<f>.*</f><v>0</v>", '<f t="shared" si="0"/>'), "book": SAVED},
        {"sheet": replacing("<v>0</v></c></row></sh", "<v/></c></row></sh"), "book": SAVED},
        {"sheet": replacing(r' r="\w+"', "")},
        {"book": replacing("<calcPr[^>]*>", "")},
        {"book": replacing('fullCalcOnLoad="1"', 'calcMode="manual" calcOnSave="0"')},
    ],
)
def test_a_formula_never_calculated_is_not_zero_or_empty(xlsx, edits):
    with pytest.raises(InputError, match=UNCALCULATED):
        read_demand(xlsx(formula(), **edits), empty="zero")


def test_each_cell_of_an_array_formula_must_be_calculated(xlsx):
    path = xlsx(lambda sheet, book: sheet.write_array_formula("B2:B3", "{=A2:A3}", None, 1))
    with pytest.raises(InputError, match=UNCALCULATED):
        read_demand(path)


def test_a_calculated_formula_is_read_even_if_zero_or_blank(xlsx):
    assert items(xlsx(formula(10))) == {"a": [5, 10]}
    assert items(xlsx(formula(), book=SAVED)) == {"a": [5, 0]}
    blank = replacing('<c r="B3">(.*)<v>0</v>', r'<c r="B3" t="str">\1<v></v>')
    assert items(xlsx(formula(), book=SAVED, sheet=blank), empty="zero") == {"a": [5, 0]}


@pytest.mark.parametrize(
    "edits", [{}, {"sheet": prefixed}, {"styles": replacing("<fill>.*?</fill>", "<fill/>")}]
)
def test_an_error_cell_is_named(xlsx, edits):
    with pytest.raises(InputError, match=r"cell B3 \('#REF!'\) is not a number"):
        read_demand(xlsx(formula("#REF!"), **edits), empty="zero")


@pytest.mark.parametrize("edits", [{"sheet": lambda xml: xml[:-200]}, {"book": lambda xml: "<"}])
def test_a_damaged_workbook_is_refused(xlsx, edits):
    with pytest.raises(InputError, match="cannot open this workbook"):
        read_demand(xlsx(formula(1), **edits))


def test_hidden_cells_are_read_with_a_note(xlsx):
    def fill(sheet, book):
        sheet.write("B3", 7)
        sheet.set_row(2, options={"hidden": True})
        sheet.set_column("B:Z", options={"hidden": True})

    with pytest.warns(UserWarning) as notes:
        assert items(xlsx(fill)) == {"a": [5, 7]}
    assert [str(note.message).split(" is hidden")[0] for note in notes] == ["row 3", "column B"]


@pytest.mark.parametrize(
    ("number_format", "name"),
    [("000000", "000123"), ("00-000", "00-123"), ('"A"0000', "A0123"), ("0.00", "123")],
)
def test_a_code_is_read_as_displayed(xlsx, number_format, name):
    def fill(sheet, book):
        sheet.write("B1", 123, book.add_format({"num_format": number_format}))
        sheet.write("B3", 7, book.add_format({"num_format": "000"}))

    assert items(xlsx(fill)) == {name: [5, 7]}


def test_moments_of_one_day_are_one_period(xlsx):
    def fill(sheet, book):
        moments = [datetime(2026, 3, 2, 9), datetime(2026, 3, 2, 17, 30, 1, 500_000)]
        sheet.write_column("A2", moments, book.add_format({"num_format": "yyyy-mm-dd hh:mm"}))
        sheet.write("B3", 7)

    assert items(xlsx(fill), repeated="sum") == {"a": [12]}


def test_dates_counted_from_1904_are_read_under_a_namespace_prefix(xlsx):
    def fill(sheet, book):
        sheet.write_column("A2", [1, 2], book.add_format({"num_format": "yyyy-mm-dd"}))
        sheet.write("B3", 7)

    def from_1904(xml):
        return prefixed(xml.replace("<workbookPr ", '<workbookPr date1904="1" '))

    assert str(read_demand(xlsx(fill, book=from_1904)).periods[0]) == "1904-01-02"


def test_an_xls_sheet_is_read_as_it_is_seen():
    with pytest.warns(UserWarning) as notes:
        assert items(XLS, sheet="clean") == {"000123": [5, 0]}
    assert [str(note.message).split(" is hidden")[0] for note in notes] == ["row 3", "column B"]


@pytest.mark.parametrize(("sheet", "fault"), [("error", "#DIV/0!"), ("formula", "calculated")])
def test_a_fault_in_an_xls_sheet_is_named(sheet, fault):
    with pytest.raises(InputError, match=f"cell C3 .*{fault}"):
        read_demand(XLS, sheet=sheet, empty="zero")


def ods(path, last):
    def cell(value, text=None):
        kind = "string" if isinstance(value, str) else f'float" office:value="{value}'
        return f'<table:table-cell office:value-type="{kind}"><text:p>{text or value}</text:p></C>'

    rows = [cell("t") + cell(123, "000123"), cell(1) + cell(5), cell(2) + last]
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text")
    )
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    body = body.replace("</C>", "</table:table-cell>")
    body = body.replace("<table:table-row>", '<table:table-row table:visibility="collapse">', 1)
    with zipfile.ZipFile(path / "demand.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:body><office:spreadsheet>"
            f'<table:table table:name="S">{body}</table:table>'
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return path / "demand.ods"


ODS_FORMULA = '<table:table-cell table:formula="of:=1"'
ODS_NUMBER = ODS_FORMULA + ' office:value-type="float" office:value="{0}"><text:p>{1}</text:p></C>'


def test_an_ods_sheet_is_read_as_it_is_seen(tmp_path):
    with pytest.warns(UserWarning, match="row 1 is hidden"):
        assert items(ods(tmp_path, ODS_NUMBER.format(7, 7))) == {"000123": [5, 7]}


@pytest.mark.parametrize(
    ("last", "fault"),
    [
        (ODS_FORMULA + "/>", UNCALCULATED),
        (ODS_NUMBER.format(0, 0), UNCALCULATED),
        (ODS_NUMBER.format(0, "#N/A"), "cell B3 .*#N/A"),
        (ODS_NUMBER.format(0, "Err:502"), "cell B3 .*Err:502"),
    ],
)
def test_a_fault_in_an_ods_sheet_is_named(tmp_path, last, fault):
    with pytest.raises(InputError, match=fault):
        read_demand(ods(tmp_path, last), empty="zero")


def test_a_binary_workbook_is_refused_by_its_format(tmp_path):
    with zipfile.ZipFile(tmp_path / "demand.xlsb", "w") as archive:
        archive.writestr("xl/workbook.bin", b"")
    with pytest.raises(InputError, match="xlsb.*save it as xlsx"):
        read_demand(tmp_path / "demand.xlsb")


def test_text_is_read_with_no_package_for_workbooks_or_code_pages(write):
    absent = ["python_calamine", "olefile", "openpyxl", "charset_normalizer"]
    script = (
        f"import sys; sys.modules.update(dict.fromkeys({absent})); import ells; "
        "print(ells.read_demand(sys.argv[1]).items['a'])"
    )
    done = subprocess.run([sys.executable, "-c", script, write("a\n5\n")], capture_output=True)
    assert (done.stdout.strip(), done.stderr) == (b"[5.]", b"")
