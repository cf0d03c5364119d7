"""Files as people save them give the numbers of a clean one, or a message with the line."""

import io
import random
import re
from fractions import Fraction as F

import pytest
from support import published, published_path, run

import exactapprox as ea

X, Y = [F(1, 2), F(1), F(11, 4)], [F(5, 4), F(-7, 2), F(1500)]
CLEAN = "x,y\n0.5,1.25\n1,-3.5\n2.75,1500\n"
BODY = CLEAN.removeprefix("x,y\n")
SAME = {
    "clean": CLEAN,
    "no header": BODY,
    "no last line end": CLEAN.strip(),
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "mark, no header": BODY.encode("utf-8-sig"),
    **{name: CLEAN.encode(name) for name in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "code page": ("Messung bei 20 °C, Größe\n" + CLEAN).encode("cp1252"),
    "windows": CLEAN.replace("\n", "\r\n") + "\x1a",
    "old mac": CLEAN.replace("\n", "\r"),
    "tabs": CLEAN.replace(",", "\t"),
    "aligned tabs": "x\t\ty\n0.5\t\t1.25\n1\t\t\t-3.5\n2.75\t1500\n",
    "empty column": CLEAN.replace(",", "\t\t"),
    "spaces": CLEAN.replace(",", "    ").replace("\n", "\n  "),
    "padded": CLEAN.replace(",", " , "),
    "semicolons": CLEAN.replace(",", ";").replace(".", ","),
    "decimal commas and spaces": CLEAN.replace(",", " ").replace(".", ","),
    "thousands": "x;y\n0,5;1,25\n1;-3,5\n2,75;1.500,0\n",
    "thousands with spaces": "x;y\n0,5;1,25\n1;-3,5\n2,75;1\xa0500\n",
    "quoted commas": '"x","y"\n"0,5","1,25"\n"1","-3,5"\n"2,75","1500"\n',
    "excel's sep": "sep=;\n" + CLEAN.replace(",", ";"),
    "comments": "# run 7\nx,y\n% note\n0.5,1.25 # first\n\n,\n1,-3.5\n// 9,9\n2.75,1500\n# end\n",
    "title": "Run 7 of 2020\nSample,42\nOperator,Ann\n\n" + CLEAN,
    "long preamble": "".join(f"setting {k} is {k / 7}\n" for k in range(500)) + CLEAN,
    "numbers in the preamble": "samples,rate\n3,50\n\n" + CLEAN,
    "units": "x,y\ns,-\n" + BODY,
    "y first": "Y (m),X (s)\n1.25,0.5\n-3.5,1\n1500,2.75\n",
    "y first, with spaces": "y [m]  x [s]\n1.25 0.5\n-3.5 1\n1500 2.75\n",
    "y first, in a comment": "# y x\n1.25,0.5\n-3.5,1\n1500,2.75\n",
    "y first, after a word": "Data:  y  x\n1.25 0.5\n-3.5 1\n1500 2.75\n",
    "only x named": "f(x),x\n1.25,0.5\n-3.5,1\n1500,2.75\n",
    "row numbers": ",time,height\n0,0.5,1.25\n1,1,-3.5\n2,2.75,1500\n",
    "r's row names": '"y" "x"\n"1" 1.25 0.5\n"2" -3.5 1\n"3" 1500 2.75\n',
    "labels": 'name,t,v,note\na,0.5,1.25,"two\nlines"\nb,1,-3.5,\nc,2.75,1500,"x, y"\n',
    "markdown": "| y | x |\n|---|---|\n| 1.25 | 0.5 |\n| -3.5 | 1 |\n| 1500 | 2.75 |\n",
    "notations": "1/2,+0x1.4p0\n1.,−35D-1\n.275E+1,1.5d3\n",
}


@pytest.fixture
def read(tmp_path):
    def read(contents, **options):
        (path := tmp_path / "data.csv").write_bytes(contents if isinstance(contents, bytes) else contents.encode())
        return ea.read_data(path, **options)

    return read


@pytest.mark.parametrize("name", SAME)
def test_saved_files_give_the_clean_numbers(name, read):
    data = read(SAME[name])
    assert (data.x, data.y) == (X, Y)


@pytest.mark.parametrize(
    ("contents", "message"),
    [
        ("x,y\n0,1\n1,\n2,3\n", "line 3: the cell for y.*empty"),
        ("x,y\n0,1\n1,abc\n2,3\n", "line 3.*'abc'"),
        ("x,y\n0,abc\n1,2\n2,3\n", "line 2.*'abc'"),
        ("0,\n1,2\n2,3\n", "line 1.*empty"),
        ("0\n1 2\n2 3\n", "line 1.*empty"),
        ("x,y\nNaN,NaN\n1,2\n2,3\n", "line 2.*'NaN'"),
        ("x,y\n0,1\n#N/A,2\n2,3\n3,4\n", "line 3.*#N/A"),
        ("x,y\n0,1\n1,2\n2,3\ntotal,6\n", "line 5.*'total'"),
        ("x,y\n0,1\n1,2\nx,y\n2,3\n3,4\n", "line 4"),
        ("0,1\nx,y\n2,3\n3,4\n", "line 2"),
        ("x,y\n0,1\n1,2,5\n2,3\n", "line 3 has 3 cells"),
        ("x,y\n0,1,5\n1,2\n2,3\n", "line 2 has 3 cells"),
        ("x,y\n0,1,5\n1,2,5\n2,3,5\n", "line 2 has several columns"),
        ("x y z\n0 1 2\n1 3\n2 3 4\n", "line 3 has 2 cells"),
        ("0\t1,500\n1\t2,250\n", "line 1: '1,500' is ambiguous"),
        ("0,5;1.500\n1;2\n", "line 1: '1.500' is ambiguous"),
        ("0,5;1\n1;2.5\n", "line 1.*line 2.*decimal marks differ"),
        ("0,1\n1,10³\n2,3\n", "line 2"),
        ("0,1\n1,1/0\n", "line 2.*divides by 0"),
        ("0,1\n1,1e999999999\n", "line 2.*exponent"),
        ("1\n2\n3\n", "too few columns"),
        ("x,y\n", "no rows of numbers"),
        ("", "no rows of numbers"),
        (b"PK\x03\x04rest", "spreadsheet"),
        (CLEAN.encode("utf-16")[:-1], "cut short"),
    ],
)
def test_doubt_is_reported_with_its_line(contents, message, read):
    with pytest.raises(ea.InvalidInput, match=message):
        read(contents)


def test_options_settle_what_is_ambiguous(read):
    assert read("0\t1,500\n1\t2,250\n", decimal=",").y == [F(3, 2), F(9, 4)]
    assert read("0\t1,500\n1\t2,250\n", decimal=".").y == [1500, 2250]
    assert read("7 7\n0:1\n1:2\n", separator=":", skip=1).y == [1, 2]
    assert read("время,путь,z\n0,1,5\n1,2,5\n".encode("cp1251"), encoding="cp1251", x="путь", y="время").x == [1, 2]


def test_columns_by_name_or_number(read):
    text = "Time (s),a,B\n0,1,2\n3,4,5\n"
    data = read(text, x="time", y=3, weights="a")
    assert (data.x, data.y, data.weights, data.lines) == ([0, 3], [2, 5], [1, 4], [2, 3])
    with pytest.raises(ea.InvalidInput, match="no column 'c'.*'Time"):
        read(text, y="c")


def test_lines_that_are_passed_over_are_named(read):
    assert read(SAME["title"]).notes[0] == "lines 1 to 3 were taken as a preamble, not as data"


@pytest.mark.parametrize("name", ["Filip", "Pontius"])
def test_nist_originals(name):
    data, expected = ea.read_data(published_path(f"{name}.dat")), published("nist_strd.json")["sets"]
    expected = next(found for found in expected if found["name"] == name)
    assert (data.x, data.y) == ([*map(F, expected["x"])], [*map(F, expected["y"])])


def test_standard_input_and_the_order_of_rows(monkeypatch):
    outputs = []
    for text in (CLEAN, "y;x\r\n1500;2,75\r\n1,25;0,5\r\n-3,5;1\r\n"):
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(text.encode("utf-16"))))
        outputs.append(run("fit", "-", "--degree", 1, "--json"))
    assert outputs[0] == outputs[1] and outputs[0].status == 0


@pytest.mark.parametrize("command", [["spline"], ["interpolate"], ["fit", "--degree", 1, "--norm", "max"]])
def test_a_repeated_x_is_reported_by_its_lines(command, tmp_path):
    (path := tmp_path / "data.csv").write_text("x,y\n2,1\n0,1\n\n3,0\n2.0,5\n")
    done = run(*command, path)
    assert done.status == 2 and "lines 2 and 6: x = 2 is repeated" in done.err


def test_fuzz_raises_only_our_errors(read):
    rng = random.Random(4)
    seeds = [text if isinstance(text, bytes) else text.encode() for name, text in SAME.items() if "long" not in name]
    pieces = [
        *(c.encode() for c in ",;\t \"'#%/.-+eExXpP0123456789\n\r\0|()[]²½１:="),
        b"\xff",
        b"1e9999",
        b"0x",
        b"nan",
    ]
    outcomes = set()
    for _ in range(1500):
        contents = bytearray(rng.choice(seeds))
        for _ in range(rng.randint(1, 5)):
            at = rng.randrange(len(contents) + 1)
            contents[at : at + rng.choice([0, 0, 1, 3, 12])] = rng.choice(pieces) * rng.choice([0, 1, 1, 1, 2, 40])
        options = rng.choice([{}, {}, {}, {"y": "y"}, {"x": 2}, {"weights": 3}, {"decimal": ","}, {"separator": ";"}])
        try:
            data = read(bytes(contents), **options)
            outcomes.add(len(data.x) == len(data.y) == len(data.lines) > 0)
        except ea.ExactApproxError:
            outcomes.add(None)
    assert outcomes == {True, None}


def test_no_damaged_row_is_dropped(read):
    """Whatever happens to one cell, there is an error, or all the rows are read."""
    rng = random.Random(5)
    for _ in range(400):
        separator, header = rng.choice([",", ";", "\t", " "]), rng.choice([[], [["x", "y"]], [["a", "b"]]])
        rows = [[str(k), f"{rng.uniform(-9, 9):.2f}"] for k in range(5)]
        rng.choice(rows)[rng.randrange(2)] = rng.choice(["", "abc", "1.2.3", "NA", "-", "1e", "5%", "#VALUE!", "7 8"])
        try:
            assert len(read("\n".join(separator.join(row) for row in header + rows))) == 5, (separator, rows)
        except ea.InvalidInput as error:
            assert re.search(r"line \d", str(error))


@pytest.mark.parametrize(
    "contents",
    ["y,x\n1,2,foo\n3,4,bar\n", "y,x\n#a\n#b\n#c\n#d\n1,2\n3,4\n", "name,y,x\nrun #1,1,2\nrun #2,3,4\n"],
)
def test_a_header_is_believed_beside_remarks_and_labels(read, contents):
    data = read(contents)
    assert (data.x, data.y) == ([2, 4], [1, 3])


@pytest.mark.parametrize(
    ("contents", "message"),
    [("y x error\n1 2\n3 4\n", "line 1 seems to put y before x"), ("x\ty\tz\n1\t\t3\n2\t3\n", "line 2.*empty")],
)
def test_no_column_is_taken_for_another(read, contents, message):
    with pytest.raises(ea.InvalidInput, match=message):
        read(contents)


@pytest.mark.parametrize(
    "contents", ["id,x,y\na,1,2\n#2,2,3\nc,3,4\n", 'x,y,size\n0,1,a\n1,2,"5 in\n3,4,b\n5,6,7"\n7,8,c\n']
)
def test_rows_that_a_mark_hides_are_named(read, contents):
    assert read(contents).notes[-1].endswith(": line 3")
