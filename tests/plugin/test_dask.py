"""Points in partitions, on a scheduler with two worker processes."""

import os
import signal
import time

import dask.array
import dask.dataframe
import distributed
import numpy as np
import pandas as pd
import pytest
from support import NESTS, SANCTUARY, Result, box, close, clusters, project, scatter

import pystipple
from pystipple import _cluster, _patches, _tiles

pytestmark = pytest.mark.filterwarnings("ignore::pystipple.DataWarning")
HOLED = "POLYGON((0 0,80 6,100 30,60 38,95 80,25 90,2 45,0 0),(20 20,42 26,38 50,18 44,20 20))"
TOWNS = np.r_[scatter(15_000, 100, 100), clusters(3, 3000, 0.7, 100, 100, 3)]


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    settings = dict(host="127.0.0.1", dashboard_address=None, local_directory=str(tmp_path_factory.mktemp("dask")))
    with distributed.LocalCluster(
        2, threads_per_worker=1, scheduler_kwargs=dict(dashboard=False), **settings
    ) as cluster:
        with distributed.Client(cluster) as connected:
            yield connected


def frames(points, partitions=7, names="xy", **columns):
    whole = pd.DataFrame(points, columns=list(names)).assign(**columns)
    return whole, dask.dataframe.from_pandas(whole, npartitions=partitions)


def same(got, wanted):
    for name in ("summary", next(iter(wanted))):
        pd.testing.assert_frame_equal(got[name], wanted[name], rtol=1e-9)
    assert str(got).splitlines()[-3:] == str(wanted).splitlines()[-3:]


@pytest.mark.parametrize("correction", ["ohser", "translation", "ripley"])
@pytest.mark.parametrize("analysis", [pystipple.pcf, pystipple.kfunction], ids=["pcf", "kfunction"])
def test_curves_equal_those_of_one_process(client, analysis, correction):
    whole, parts = frames(np.r_[TOWNS, TOWNS[:50], [[np.nan, 1]]])
    options = dict(window=HOLED, max_distance=3, correction=correction)
    with distributed.get_task_stream(client) as tasks:
        got = analysis(parts, **options)
    same(got, analysis(whole, **options))
    assert len({task["worker"] for task in tasks.data if "tally" in task["key"]}) == 2
    assert "skipped 1 record" in str(got)


def test_defaults_weights_filters_and_rounding(client):
    points = np.round(scatter(20_000, 100, 100) * 4) / 4
    whole, parts = frames(
        points[np.argsort(points[:, 1])], 40, count=np.arange(20_000) % 3, kind=np.arange(20_000) // 3000
    )
    options = dict(window=box(100, 100), weight_field="count", where="kind <> 2", correction="translation")
    got, wanted = pystipple.pcf(parts, **options), pystipple.pcf(whole, **options)
    same(got, wanted)
    assert [line for line in str(got).splitlines() if "Verdict" in line or "rounded" in line] == [
        line for line in str(wanted).splitlines() if "Verdict" in line or "rounded" in line
    ]


def test_one_exact_position_among_rounded_ones_changes_no_verdict(client):
    points = np.round(scatter(5000, 100, 100))
    points[77, 0] = 0.123
    for source in frames(points, 5):
        assert pystipple.pcf(source, window=box(100, 100), max_distance=5).verdict == "random"


@pytest.mark.parametrize("scheduler", [None, "sync"])
def test_shapes_as_text_with_progress(client, scheduler):
    whole = pd.DataFrame(dict(wkt=[f"POINT({x!r} {y!r})" for x, y in TOWNS[::6].tolist()]))
    seen = []
    with dask.config.set(scheduler=scheduler or client):
        got = pystipple.pcf(dask.dataframe.from_pandas(whole, 4), window=HOLED, progress=lambda *now: seen.append(now))
    same(got, pystipple.pcf(whole, window=HOLED))
    assert seen[:4] == [("counting", part / 4) for part in range(1, 5)]
    assert seen[-1] == ("tiles", 1)


def test_a_margin_that_takes_in_too_much_is_warned_of(client, monkeypatch):
    monkeypatch.setattr(_cluster, "MOST_POINTS", 500)
    with pytest.warns(pystipple.DataWarning, match="a tile with its margin holds about [23],\\d+ points"):
        pystipple.kfunction(frames(scatter(3000, 100, 100))[1], window=box(100, 100), max_distance=60)


def test_degrees_with_a_window_from_a_file(client):
    nests = np.array([shape.GetPoint_2D() for shape in next(iter(Result(NESTS).values()))["shape"]])
    whole, parts = frames(project(np.repeat(nests, 3, 0), 32632, 4326), 3, ["lon", "lat"])
    same(pystipple.kfunction(parts, window=SANCTUARY), pystipple.kfunction(whole, window=SANCTUARY))


@pytest.mark.parametrize("options", [dict(edge="location"), dict(edge="event", kernel="gaussian")])
def test_a_raster_is_written_tile_by_tile(client, options, monkeypatch):
    monkeypatch.setattr(_patches, "BLOCK", 128)
    whole, parts = frames(TOWNS)
    options = dict(window=HOLED, bandwidth=2, resolution=0.4, **options)
    result = pystipple.intensity(parts, **options)
    cells, wanted = result.raster, pystipple.intensity(whole, **options).raster
    assert cells.chunks == ((128, 97), (128, 122))
    dask.array.to_npy_stack(os.path.abspath("stack"), cells.data)
    close(
        np.concatenate([np.load(f"stack/{number}.npy") for number in range(2)]),
        wanted,
        1e-3 if "kernel" in options else 1e-6,
    )
    close(cells.x, wanted.x)
    assert result.plot()._repr_png_().startswith(b"\x89PNG")


def test_a_worker_is_killed_in_mid_run(client, tmp_path):
    whole, parts = frames(TOWNS, 24)
    mark = str(tmp_path / "killed")

    class Assassin(distributed.WorkerPlugin):
        """Kills the first worker that finishes a tile, with the results that it holds."""

        def transition(self, key, start, finish, **details):
            if "tally" in str(key) and finish == "memory":
                try:
                    os.mkdir(mark)
                except FileExistsError:
                    return
                os.kill(os.getpid(), signal.SIGKILL)

    # Older versions of Dask have only the second.
    (getattr(client, "register_plugin", None) or client.register_worker_plugin)(Assassin(), name="assassin")
    options = dict(window=HOLED, max_distance=3)
    got = pystipple.pcf(parts, **options)
    assert os.path.exists(mark)
    while len(client.scheduler_info()["workers"]) < 2:
        time.sleep(0.1)
    assert np.array_equal(got["pcf"]["g"], pystipple.pcf(parts, **options)["pcf"]["g"])
    same(got, pystipple.pcf(whole, **options))


def test_dense_tiles_are_split_and_each_point_has_one_home():
    whole = _tiles.Tile.around(TOWNS[::5], np.full(len(TOWNS[::5]), 5.0), 500)
    parts = [dask.delayed(part) for part in np.array_split(TOWNS, 50)]
    tiles = _tiles.deal(parts, whole, 0.2, 500)
    held = dask.compute(*(dask.delayed(_tiles.joined)(*pieces) for _, pieces in tiles), scheduler="sync")
    owned = [tile.holds(points).sum() for (tile, _), points in zip(tiles, held)]
    assert sum(owned) == len(TOWNS)
    assert max(owned) < 800
    for (tile, _), points in zip(tiles, held):
        assert len(points) == _tiles.Tile(tile.low - 0.2, tile.high + 0.2, 0).holds(TOWNS).sum()
    assert not _tiles.Tile.around(np.ones((9, 2)), np.full(9, 1e6), 500).halves


@pytest.mark.parametrize(
    "analysis, options, words",
    [
        ("pcf", dict(simulations=99), "^simulations needs all the points in one process"),
        ("pcf", dict(trend="auto"), "^trend needs"),
        ("pcf", dict(variance="cluster"), "^variance cluster needs"),
        ("kfunction", dict(other_where="x > 50"), "^other_where needs"),
        ("kfunction", dict(window="hull"), "give the surveyed area as window"),
        ("intensity", {}, "^bandwidth auto needs"),
        ("intensity", dict(bandwidth=2, adaptive=True), "^adaptive needs"),
        ("nearest", {}, "only pcf, kfunction, intensity work on partitions"),
        ("pcf", dict(window=box(5, 5, (200, 200))), "no usable point is inside the window, of 100 rows"),
        ("pcf", dict(weight_field="size"), r"in partition \d: row 1 of 'input': the weight -1"),
    ],
)
def test_what_cannot_work_is_refused_by_name(client, analysis, options, words):
    with pytest.raises(ValueError, match=words):
        getattr(pystipple, analysis)(frames(TOWNS[:100], size=-1)[1], **dict(window=HOLED) | options)
