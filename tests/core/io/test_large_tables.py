"""A large table is read by a quicker way, which must give what the careful one gives."""

import gzip
from pathlib import Path

import numpy as np
import pytest
from support import STIPPLE, call, scatter, succeed, text

POINTS = scatter(40_000, 900, 900)
LATE = 30_000


def rows(form="{0},{1!r},{2:.3f},oak"):
    return [form.format(index, x, y) for index, (x, y) in enumerate(POINTS.tolist())]


def with_row(row, at=LATE):
    return [*rows()[:at], row, *rows()[at:]]


def answer(file):
    done = call(STIPPLE, "nearest", file, "--window=0,0,900,900", "--result=summary")
    return done.returncode, done.stdout, done.stderr.replace(".gz", "")


@pytest.mark.parametrize(
    "lines, count",
    [
        (rows(), 40_000),
        (rows('"{0}",{1!r}, {2:.3f} ,"oak, old"'), 40_000),
        ([row + "\r" for row in rows()], 40_000),
        (with_row("1,NA,,oak"), 40_000),
        (with_row(",,,"), 40_000),
        (with_row(""), 40_000),
        (with_row("1,5,5"), 40_001),
        (with_row("#1,5,5,oak"), 40_000),
        (with_row("#1,5,5,oak", 9), 40_000),
        (with_row("id,x,y,kind"), 40_000),
        (with_row('1,5,5,"two\nlines"'), 40_001),
        (with_row('1,5,5,"two\nlines"', 12_498), 40_001),
        (with_row('1,"5,5",5,6" pipe'), 40_001),
        (with_row("1,5,5,oak\r2,6,6,ash"), 40_002),
        (with_row("1,5,5,ch\udceane"), 40_001),
        (with_row("Mean,450,450,", 40_000), 40_000),
        (with_row("1,5O,5,oak"), None),
        (with_row("1,5,5,5,oak"), None),
        (with_row("1,5,5,o\0k"), None),
    ],
)
def test_a_late_oddity_is_treated_as_in_a_small_table(lines, count):
    """A packed file is always read with care."""
    content = "\n".join(["id,x,y,kind", *lines]).encode(errors="surrogateescape")
    Path("trees.csv").write_bytes(content)
    Path("trees.csv.gz").write_bytes(gzip.compress(content, 1))
    status, output, said = answer("trees.csv")
    assert (status, output, said) == answer("trees.csv.gz")
    assert output.splitlines()[1].startswith(f"{count},") if count else f"row {LATE + 2} of" in said


def test_a_point_that_may_group_thousands_is_not_guessed_at():
    lines = [f"1.{index % 900:03d};{index % 700},5;1,25" for index in range(80_000)]
    done = call(STIPPLE, "nearest", text("\n".join(["x;y;z", *lines])), "--window=1000,0,1900,900", "--result=summary")
    assert "'1.000' in column 'x' is ambiguous" in done.stderr


def test_memory_follows_the_points_and_not_the_text():
    def peak(note):
        np.savetxt("wide.csv", scatter(200_000, 900, 900), f"%.6f,%.6f,{note}", header="x,y,note", comments="")
        words = ["kfunction", "wide.csv", "--window=0,0,900,900", "--max-distance=1"]
        return int(call("time", "-f", "%M", STIPPLE, *words).stderr.split()[-1]) / 1024

    assert peak("n" * 250) < peak("n") + 30


@pytest.mark.parametrize("removed", ["0", "fid % 7 = 0 OR fid BETWEEN 20000 AND 60000"])
def test_a_large_geopackage_with_or_without_gaps_in_its_ids(removed):
    succeed(STIPPLE, "simulate", "poisson", "all.gpkg", "--count=170001", "--window=0,0,900,900")
    succeed("ogrinfo", "all.gpkg", "-sql", f"DELETE FROM points WHERE {removed}")
    words = [STIPPLE, "kfunction", "all.gpkg", "--window=0,0,900,900", "--max-distance=2"]
    assert succeed(*words).stdout == succeed(*words, "--where=fid > 0").stdout
