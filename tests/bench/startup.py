"""What the plugin adds to the start of a GDAL program that does not use it."""

import os
import statistics
import subprocess
import tempfile
import time

from support import BUILD


def report(runs=200):
    with tempfile.TemporaryDirectory() as empty:
        times = {str(BUILD / "gdalplugins"): [], empty: []}
        for turn in range(runs):
            for folder in sorted(times, reverse=turn % 2 == 0):
                environment = {**os.environ, "GDAL_DRIVER_PATH": folder}
                start = time.perf_counter()
                subprocess.run(["gdalinfo", "--version"], env=environment, stdout=subprocess.DEVNULL, check=True)
                times[folder].append(time.perf_counter() - start)
    loaded, bare = (1000 * statistics.median(one) for one in times.values())
    print(f"\ngdalinfo --version: {loaded:.1f} ms with the plugin and {bare:.1f} ms without, {loaded / bare - 1:+.1%}")
