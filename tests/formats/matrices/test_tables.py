import datetime
import io
import sys
import zipfile
from fractions import Fraction as F

import pytest

from exactlp.formats.summary import summarise
from tests.formats.views import dense

ROWS = [[1, F(-3, 2), 0], [4, 5, F(2501, 2)]]


@pytest.mark.parametrize(
    "text",
    [
        "1 -3/2 0\n4 5 1250.5",
        "# about\n1 -1.5 0  # first\n% more\n4\t5 1250.5",
        "1.000000000000000000e+00 -1.500000000000000000e+00 0.0e+00\n4e0 5e0 1.2505e+03",
        "1,-1.5,0,,\n4,5,1250.5,,\n,,,,\n",
        "1, -1.5, 0 # first\n4,\t5, 1250.5",
        ",,\n,1,-1.5,0\n,4,5,1250.5",
        '"1","-1.5","0"\n"4","5","1,250.5"',
        '1,"-1,5",0\n4,5,"1250,5"',
        "1;-1,5;0\n4;5;1.250,5",
        "1;-1.5;0\n4;5;1'250.5",
        "sep=;\n1;-1,5;0\n4;5;1250,5",
        "1\t-1,5\t0\n4\t5\t1250,5",
        "1 -1,5 0\n4 5 1250,5",
        "2 3\n1 -1.5 0\n4 5 1250.5",
        "My matrix\n1 -1.5 0\n4 5 1250.5",
        "Table 1\n1 -1.5 0\n4 5 1250.5",
        "A =\n\n   1.0000  -1.5000  0\n   4.0000  5.0000  1250.5000",
    ],
)
def test_unnamed_tables(read, text):
    reading = read(text)
    assert dense(reading.problem) == ROWS
    assert reading.problem[2:4] == (None, None)
    assert reading.warnings == []


@pytest.mark.parametrize(
    ("text", "options", "columns", "rows"),
    [
        ("a,b,c\n1,-1.5,0\n4,5,1250.5", {}, "a|b|c", None),
        ("Fluxes; 2024,,,\n\nid,a,b,c\nK,1,-1.5,0\nNa,4,5,1250.5", {}, "a|b|c", "K|Na"),
        ('x,"a, b",c d,"e ""f"""\nr;1,1,-1.5,0\ns,4,5,1250.5', {}, 'a, b|c d|e "f"', "r;1|s"),
        ("row 1\t1\t-1.5\t0\nrow 2\t4\t5\t1250.5", {}, None, "row 1|row 2"),
        (",0,1,2\n0,1,-1.5,0\n1,4,5,1250.5", {}, "0|1|2", "0|1"),
        (",7,9,8\nr,1,-1.5,0\ns,4,5,1250.5", {}, "7|9|8", "r|s"),
        ('"a" "b" "c"\n"r" 1 -1.5 0\n"s" 4 5 1250.5', {}, "a|b|c", "r|s"),
        ("   a b c\n0 1 -1.5 0\n1 4 5 1250.5", {"row_labels": True}, "a|b|c", "0|1"),
        ("Title\n7,8,9\n1,-1.5,0\n4,5,1250.5", {"header": True}, "7|8|9", None),
        ("a,8,c\n1,-1.5,0\n4,5,1250.5", {"header": True}, "a|8|c", None),
        ("x,a,b,c\n% fat,1,-1.5,0\n#2,4,5,1250.5", {}, "a|b|c", "% fat|#2"),
        ("x,a,b,c\n# of cats,1,-1.5,0\ns,4,5,1250.5", {}, "a|b|c", "# of cats|s"),
        ('"2010" "2015" "7"\n"4" 1 -1.5 0\n"9" 4 5 1250.5', {}, "2010|2015|7", "4|9"),
        ('"4" 1 -1.5 0\n"9" 4 5 1250.5', {}, None, "4|9"),
        ('"10","20","5"\n1,-1.5,0\n4,5,1250.5', {}, "10|20|5", None),
        (
            "     [,1] [,2]   [,3]\n[1,]    1 -1.5    0.0\n[2,]    4  5.0 1250.5",
            {},
            "[,1]|[,2]|[,3]",
            "[1,]|[2,]",
        ),
        ("Title\n,UNNAMED: 0,a,b,c\n0,7,1,-1.5,0\n1,9,4,5,1250.5", {}, "a|b|c", "7|9"),
        ("one two three\n1 -1.5 0\n4 5 1250.5", {"header": False}, None, None),
        ("id,b,c\n1,-1.5,0\n4,5,1250.5", {"row_labels": False}, "id|b|c", None),
        ("1;-1,5;0\n4;5;1\xa0250,5", {"decimal": "comma"}, None, None),
    ],
)
def test_names(read, text, options, columns, rows):
    matrix = read(text, **options).problem
    assert dense(matrix) == ROWS
    assert matrix.column_names == (columns and columns.split("|"))
    assert matrix.row_names == (rows and rows.split("|"))


def test_a_header_shows_that_commas_part_cells(read):
    assert dense(read("a,b\n1,234\n5,000").problem) == [[1, 234], [5, 0]]
    assert dense(read("a,run 2\n5,0\n6,1").problem) == [[5, 0], [6, 1]]


def test_notes_say_what_was_taken(read):
    assert read("Fluxes\nx;a\nr;0,5\n").notes == [
        "line 1 is taken as a title: 'Fluxes'",
        "the first column is taken as row labels: 'r'",
        "line 2 is taken as column names: 'a'",
        "commas are taken as decimal marks",
    ]
    assert read("1 3\n1 2 3\n").notes == ["line 1 is taken as the size, 1 x 3"]


@pytest.mark.parametrize(
    ("text", "cause", "options", "rows"),
    [
        ("2 2\n1 2\n3 4", "--format 4ti2", {"format": "4ti2"}, [[1, 2], [3, 4]]),
        ("1 2\n3 4", "--format text", {"format": "text"}, [[1, 2], [3, 4]]),
        ("0 2", "--format 4ti2", {"format": "4ti2"}, []),
        ("1,234;5", "1234 or 1.234; pass --decimal", {"decimal": "point"}, [[1234, 5]]),
        ('"1,250",5', "--decimal comma", {"decimal": "comma"}, [[1.25, 5]]),
        ("1.234;5", "--decimal comma", {"decimal": "comma"}, [[1234, 5]]),
        ("1,250\n2,500", "one number or two", {"decimal": "comma"}, [[1.25], [2.5]]),
        ("1,000,2", "one number or two", {"decimal": "point"}, [[1, 0, 2]]),
        ("1 234\t5", "--decimal point", {"decimal": "point"}, [[1234, 5]]),
        ("1\xa0234 5", "non-breaking space", {"format": "text"}, [[1, 234, 5]]),
        ("1\t\t2\n3\t\t4", "--format text", {"format": "text"}, [[1, 2], [3, 4]]),
        ("0,1,2\n5,6,7", "--no-header", {"header": False}, [[0, 1, 2], [5, 6, 7]]),
        ("x,2020,2021,2022\nr,5,6,7", "--header", {"header": True}, [[5, 6, 7]]),
        ("species,10,30\nr,5,6", "--header", {"header": True}, [[5, 6]]),
        ("id,a\n7,1\n9,2", "--row-labels", {"row_labels": True}, [[1], [2]]),
        ("a b\n1 5 6\n2 7 8", "--no-row-labels", {"row_labels": False}, [[1, 5, 6], [2, 7, 8]]),
        ("1,2,3,4\n5,6,7,9", "--header", {"header": True}, [[5, 6, 7, 9]]),
        ("land,2010,2015\nF,1,2\nS,0,2", "--header", {"header": True}, [[1, 2], [0, 2]]),
        ("2020 2010\n1 2", "--header", {"header": True}, [[1, 2]]),
        ("dose,0.5,1,20\nrat,5,3,4", "--header", {"header": True}, [[5, 3, 4]]),
        ("when,a\n1999,1\n2004,2", "--row-labels", {"row_labels": True}, [[1], [2]]),
        ("1999 1\n2004 2", "--row-labels", {"row_labels": True}, [[1], [2]]),
        ("step,a\n1,7\n2,7\n3,7", "--row-labels", {"row_labels": True}, [[7], [7], [7]]),
        ("0,7\n1,7\n2,7", "--row-labels", {"row_labels": True}, [[7], [7], [7]]),
        ("user_id,a\n71,1\n9,2", "--row-labels", {"row_labels": True}, [[1], [2]]),
        ("a b\n7 5 6\n3 7 8", "--row-labels", {"row_labels": True}, [[5, 6], [7, 8]]),
        ("a\n7\t5\n3\t7", "--row-labels", {"row_labels": True}, [[5], [7]]),
        (",X,a\n1,7,5\n2,9,6", "earlier index", {"row_labels": True}, [[7, 5], [9, 6]]),
        ("% fat 1 2\nsalt 3 4", "--comments", {"comments": True}, [[3, 4]]),
        ("%fat 1 2\nsalt 3 4", "--no-comments", {"comments": False}, [[1, 2], [3, 4]]),
        ("# 2024\n# old,1,2\nnew,3,4", "--comments", {"comments": True}, [[3, 4]]),
        ("a,b\nr,x\ns,1", "--header", {"header": True}, [[1]]),
    ],
)
def test_a_flag_settles_what_is_ambiguous(read, refusal, text, cause, options, rows):
    assert cause in refusal(text)
    assert dense(read(text, **options).problem) == rows


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1 2 3\n4 5", "line 2: 2 cells, but line 1 has 3: a row is ragged"),
        ("1,2\n3", "line 2: 1 cell, but line 1 has 2"),
        ("1,2,3\n4,5,", "line 2: 2 cells, but line 1 has 3: a row is ragged, or ends in an empty"),
        ("1,,3\n4,5,6", "line 1: entry 2 is an empty cell"),
        (",5,3\n4,5,6", "line 1: the first cell is empty"),
        ("1\t\t2\n\t3\t4", "line 1: entry 2 is an empty cell"),
        ("1 2 x\n4 5 6", "line 1: 'x' is not a number"),
        ("l 2 3\n4 5 6", "line 1: 'l' is not a number"),
        ("nan nan\n4 5", "line 1: 'nan' is not a number"),
        ("r,NaN\ns,5", "line 1: 'NaN' is not a number"),
        ("x,a,b\nr,N/A,1\ns,5,6", "line 2: 'N/A' is not a number"),
        ("x,a\n% fat,NaN\ns,5", "line 2: 'NaN' is not a number"),
        ("x,a,b\n% fat,,1\ns,5,6", "line 2: entry 1 is an empty cell"),
        ("a,Unnamed: 0\n5,0\n6,1", "line 1: the column 'Unnamed: 0' could be an earlier index"),
        ("1 2 #N/A\n4 5 #N/A", "line 1: '#N/A' is not a number"),
        ("#N/A,1\n2,3", "line 1: this could be a comment or a row"),
        ("1,2\n3,4\nTotal,6", "line 3: 'Total' is not a number"),
        ("1.0e+03 *\n1.5 2.5 1", "line 1: '*' is not a number"),
        ("1 2 3\n4 5 1/0", "line 2: '1/0' divides by zero"),
        ("0,5;1\n0.5;1", "line 2: '0.5' is not a number with a decimal comma"),
        ("a,b,c\n1,2", "line 1: 3 names above rows of 2 cells"),
        ("1, 2 3\n4, 5 6", "line 1: '1,' is not a number"),
        ("5kg,1\n6kg,2", "line 1: '5kg' is not a number"),
        ("a,a\n1,2", "line 1: the column name 'a' is used twice"),
        ("a,,c\n1,2,3", "line 1: a column name is empty"),
        ("r,1\nr,2", "line 2: the row label 'r' is used twice"),
        ('1,2\n"3,4\n', "line 2: a quoted cell is malformed"),
        ("3 3\n1 2 3\n4 5 6", "line 1: as a size this declares 3 rows, but 2 follow"),
        ("a,b", "line 1: there is no row of numbers"),
    ],
)
def test_refusals(refusal, text, message):
    assert refusal(text).startswith(f", {message}")


def test_flags_that_leave_no_numbers(refusal):
    assert "--row-labels leaves no column" in refusal("a\n1", header=True, row_labels=True)
    assert "--header leaves no row" in refusal("1,2", header=True)


def test_rounded_floats_are_read_as_written_with_one_warning(read):
    reading = read("1 2 3\n0.333333333333333 0.30000000000000004 0.25")
    assert dense(reading.problem)[1][0] == F(333333333333333, 10**15)
    [warning] = reading.warnings
    assert "line 2: '0.333333333333333' looks like a rounded float" in warning
    assert "1 more" in warning


def test_a_total_is_kept_with_a_warning(read):
    reading = read("r,1\nTotal,1")
    assert reading.problem.rows == 2
    assert "'Total' is read as a row" in reading.warnings[0]


def workbook(**sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def edited(data, old, new):
    result = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as before, zipfile.ZipFile(result, "w") as after:
        for name in before.namelist():
            after.writestr(name, before.read(name).replace(old, new))
    assert old not in result.getvalue()
    return result.getvalue()


def test_a_sheet_with_title_and_names(read):
    rows = [
        ["# saved 2024"],
        ["Title"],
        [],
        [None, "a", "b"],
        ["r", 1.234, "0,5"],
        ["s", 1e22, "3/4"],
    ]
    reading = read(workbook(data=rows), "book")
    assert reading.format == "xlsx"
    assert dense(reading.problem) == [[F(1234, 1000), F(1, 2)], [10**22, F(3, 4)]]
    assert reading.problem[2:4] == (["a", "b"], ["r", "s"])


def test_a_sheets_label_may_start_like_a_comment(read):
    reading = read(workbook(data=[["# of cats", 1, 2], ["dogs", 3, 0]]))
    assert reading.problem.row_names == ["# of cats", "dogs"]


def test_the_read_line_says_where_the_labels_were(read):
    assert summarise(read("Title\nx,a\nr,1\n")).endswith(
        "(csv; column names from line 2, row labels from the first column)"
    )


def test_several_sheets_need_a_choice(read, refusal):
    data = workbook(one=[[1]], two=[[2]])
    assert "--sheet: 'one', 'two'" in refusal(data)
    assert "there is no sheet 'three'" in refusal(data, sheet="three")
    assert dense(read(data, sheet="two").problem) == [[2]]


def test_formulas_need_their_stored_results(read, refusal):
    data = workbook(data=[[1, "=A1+1"]])
    assert refusal(data).startswith(", row 1: the formula in column 2 has no stored result")
    assert dense(read(edited(data, b"</f>", b"</f ><v>2</v>")).problem) == [[1, 2]]


def test_a_wrong_declared_size_cuts_nothing_off(read):
    data = edited(workbook(data=[[1, 2], [3, 4]]), b'ref="A1:B2"', b'ref="A1:A1"')
    assert dense(read(data).problem) == [[1, 2], [3, 4]]


def test_bad_workbooks(refusal, monkeypatch):
    good, dated = workbook(data=[[1]]), workbook(data=[[1, 2], [3, datetime.date(2024, 1, 2)]])
    assert refusal(dated).startswith(", row 2: '2024-01-02 00:00:00' is not a number")
    assert refusal(workbook()) == ": the workbook is empty"
    assert "corrupt or truncated" in refusal(good[:-30])
    assert "corrupt or truncated" in refusal(edited(good, b"</sheetData>", b"<"))
    monkeypatch.setitem(sys.modules, "openpyxl", None)
    assert "`xlsx` extra" in refusal(good)
