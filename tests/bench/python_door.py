"""Small calls from Python, and a hundred million points on two workers."""

import logging
import os
import threading
import time

import dask
import dask.dataframe
import distributed
import numpy as np
import pandas as pd
import psutil
from support import box, scatter
from timing import print_table

import pystipple

POLYGON = "POLYGON((0 0,80 6,100 30,60 38,95 80,25 90,2 45,0 0))"
PARTITION = 1_000_000


def milliseconds(call):
    times = []
    for _ in range(200):
        start = time.perf_counter()
        call()
        times.append(time.perf_counter() - start)
    return f"{1000 * np.median(times):.1f} ms"


def small_calls():
    points = pystipple.simulate("poisson", count=1000, window=POLYGON)["points"][["x", "y"]].to_numpy()
    for name, layer, options in (
        ("pcf", "pcf", {}),
        ("pcf", "pcf", dict(variance="none")),
        ("kfunction", "kfunction", {}),
    ):
        words = ", ".join([f"`{name}`", *(f"`{key}={value!r}`" for key, value in options.items())])
        yield [words, milliseconds(lambda: getattr(pystipple, name)(points, window=POLYGON, **options)[layer])]


def partition(seed, side, count=PARTITION):
    return pd.DataFrame(scatter(count, side, side, seed), columns=["x", "y"])


def timed(source, count):
    """At one point per unit of area, so with 314 neighbours each."""
    start = time.perf_counter()
    result = pystipple.pcf(source, window=box(count**0.5, count**0.5), max_distance=10)
    seconds = time.perf_counter() - start
    assert result["summary"]["n"][0] == count
    assert abs(result["pcf"]["g"][25:] - 1).max() < 30 / count**0.5
    return seconds


def in_partitions(count, each=PARTITION):
    parts = [dask.delayed(partition)(seed, count**0.5, each) for seed in range(count // each)]
    return dask.dataframe.from_delayed(parts, partition(0, 1, 0))


def large_runs():
    alone = timed(partition(1, 10**3.5, 10**7), 10**7)
    yield ["10 million points in one process", f"{alone:.1f} s", f"{alone / 10:.2f} µs", "", ""]
    settings = dict(host="127.0.0.1", dashboard_address=None, local_directory=os.getcwd(), silence_logs=logging.ERROR)
    with distributed.Client(n_workers=2, threads_per_worker=1, memory_limit="1GB", **settings) as client:
        workers = [psutil.Process(pid) for pid in client.run(os.getpid).values()]
        peak, done = [0], threading.Event()

        def watch():
            while not done.wait(0.1):
                peak[0] = max(peak[0], *(worker.memory_info().rss for worker in workers))

        timed(in_partitions(4000, 1000), 4000)
        tiles = timed(in_partitions(400_000, 1000), 400_000)
        threading.Thread(target=watch, daemon=True).start()
        seconds = timed(in_partitions(10**8), 10**8)
        done.set()
        assert all(worker.is_running() for worker in workers)
    yield [
        "100 million on two workers of 1 GB",
        f"{seconds:.1f} s",
        f"{seconds / 100:.2f} µs",
        f"**{seconds / 10 / alone:.1f}**",
        f"{peak[0] / 2**20:.0f} MB",
    ]
    yield ["400 tiles of 1,000 points on those", f"{tiles:.1f} s", f"{1000 * tiles / 400:.0f} ms a tile", "", ""]


def report():
    print_table(["1,000 points in a polygon", "A call"], small_calls())
    print_table(
        ["`pcf` with 314 neighbours", "Time", "Per point", "Times one process's", "A worker's peak"], large_runs()
    )
