"""What is too large is refused in little memory, and reading can be stopped."""

import gzip
import os
import signal
import subprocess
import zipfile
from pathlib import Path

import numpy as np
import pytest
from support import STIPPLE, box, call, connection, layer, polygon, refusal, succeed, table, text

MOST_KILOBYTES = 900_000  # The libraries take a tenth of that, and the sanitizers half.


def refused(*words):
    done = call("time", "-f", "%M", STIPPLE, *words)
    assert done.returncode == 1 and int(done.stderr.split()[-1]) < MOST_KILOBYTES
    return done.stderr


def test_a_table_over_the_limit_and_one_endless_line():
    sparse = text("x,y\n1,2\n")
    os.truncate(sparse, 3 << 30)
    assert "limit of 2 GB" in refused("pcf", sparse)
    assert "limit of 64 MB" in refused("pcf", text("x,y\n" + "1," * 33_000_000))
    assert "row 2 is over the limit" in refused("pcf", text("x,y\n" + "1," * 200_000))


def test_archives_that_expand_hugely():
    Path("rows.csv.gz").write_bytes(gzip.compress(b"x,y\n") + gzip.compress(b"1,2\n" * 2_500_000) * 100)
    assert "expands" in refused("pcf", "rows.csv.gz")
    with zipfile.ZipFile("rows.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("rows.csv", b"1,2\n" * 20_000_000)
    assert "expands" in refused("pcf", "rows.zip")


def test_workbooks_that_expand_hugely():
    with zipfile.ZipFile("book.ods", "w") as book:
        cell = '<table-cell number-columns-repeated="1000" value-type="float" value="1"/>'
        book.writestr("content.xml", f'<table><table-row number-rows-repeated="1000000">{cell}</table-row></table>')
    assert "expands" in refused("pcf", "book.ods")
    with zipfile.ZipFile("book.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/workbook.xml", '<sheet name="a" id="a"/>')
        book.writestr("xl/_rels/workbook.xml.rels", '<Relationship Id="a" Target="a.xml"/>')
        book.writestr("xl/sharedStrings.xml", f"<si><t>{'x' * 30_000}</t></si>")
        book.writestr("xl/a.xml", "<w>" + '<row><c t="s"><v>0</v></c></row>' * 100_000 + "</w>")
    assert "expands" in refused("pcf", "book.xlsx")


def test_a_hard_core_that_would_compare_every_pair():
    assert "limit" in refusal("simulate", "matern-2", window=box(100, 100), intensity=100, hard_core=60)


def test_a_window_too_intricate_to_finish():
    turn = np.linspace(0, 2 * np.pi, 40_000, endpoint=False)
    radius = np.resize([500, 1000], turn.size)
    star = layer([polygon(np.column_stack([radius * np.cos(turn), radius * np.sin(turn)]))], None)
    assert "40001 vertices" in refusal("pcf", table(x=[1, 5, 9], y=[1, 9, 2]), window=star)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_reading_answers_a_signal(number):
    with subprocess.Popen([STIPPLE, "pcf", "-", "out.gpkg"], stdin=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdin.write(b"x,y\n" + b"1,2\n" * 100_000)  # More than a pipe holds, so it is being read.
        process.stdin.flush()
        process.send_signal(number)
        assert process.wait(20) == 128 + number
        assert b"interrupted" in process.stderr.read()
    assert os.listdir() == []


def test_five_nested_strings_run_and_a_sixth_says_why_first():
    source = points = table(x=[1, 5, 9], y=[1, 9, 2])
    for depth in range(1, 7):
        source = connection("intensity", input=points, at=source, bandwidth=3)
        if depth == 5:
            succeed(STIPPLE, "pcf", source)
    assert refusal("pcf", source).startswith("error: STIPPLE: strings are nested more than 5 deep")


def test_a_nul_byte_is_found():
    assert "row 3 " in refusal("pcf", text("x,y\n1,2\n3,\0004\n5,6\n"))
