"""Times Stipple beside its peers, and prints Markdown tables. Run it on an idle machine."""

import argparse
import os
import re
import tempfile
from pathlib import Path

import crowded
import defaults
import growth
import many_types
import networks
import peers
import python_door
import startup
import studies
import times
from support import BUILD, Result, succeed

PARTS = [
    "peers",
    "loop",
    "paths",
    "defaults",
    "towns",
    "growth",
    "hard",
    "networks",
    "studies",
    "types",
    "time",
    "python",
    "startup",
]


def main():
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="the parts to run")
    parser.add_argument("--peer-runs", type=int, default=3, help="runs of each peer; 0 times Stipple alone")
    parser.add_argument(
        "--case",
        nargs=3,
        action="append",
        default=[],
        metavar=("NAME", "POINTS", "SHAPES"),
        help="data of your own: with polygons for the hard cases, or with lines in metres for the networks",
    )
    parser.add_argument("--squidpy", metavar="PYTHON", help="the Python of an environment that has Squidpy")
    parser.add_argument("--folder", help="where to keep the inputs between runs; by default they are removed")
    options = parser.parse_args()
    cases, districts, states = [], [], []
    for name, points, shapes in options.case:
        features = next(iter(Result(shapes).values()))["shape"]
        kind = cases if features[0].GetDimension() == 2 else districts if len(features) < 5000 else states
        kind.append((name, Path(points).resolve(), Path(shapes).resolve()))
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    print(f"{len(os.sched_getaffinity(0))} cores of {processor[1] if processor else 'an unnamed processor'}")
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(options.folder or scratch)
        for stale in Path().glob("file[0-9]*.gpkg"):
            stale.unlink()
        if "peers" in options.only:
            peers.report(options.peer_runs)
        if "loop" in options.only:
            print("\n" + succeed(BUILD / "bin/stipple_bench_pairs").stdout, end="")
        if "paths" in options.only:
            defaults.report_paths(cases)
        if "defaults" in options.only:
            defaults.report_tenfold()
        if "towns" in options.only:
            crowded.report()
        if "growth" in options.only:
            growth.report_growth()
        if "hard" in options.only:
            growth.report_hard_cases(cases)
        if "networks" in options.only:
            networks.report(peers.Contest(options.peer_runs), districts, states)
        if "studies" in options.only:
            studies.report(peers.Contest(options.peer_runs))
        if "types" in options.only:
            many_types.report(options.squidpy)
        if "time" in options.only:
            times.report()
        if "python" in options.only:
            python_door.report()
        if "startup" in options.only:
            startup.report()


if __name__ == "__main__":
    main()
