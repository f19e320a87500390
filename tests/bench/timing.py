"""Inputs for the benchmarks, and the timing of whole processes."""

import os
import subprocess
import time
from collections import namedtuple

import numpy as np
from support import STIPPLE, UTM, box, flags, layer, succeed

Timing = namedtuple("Timing", "seconds megabytes output")


def measure(words, runs, output=None):
    """The median time and the greatest memory of a process, and what it printed. Each run writes a new output."""
    seconds, memory = [], 0
    for _ in range(runs):
        if output and os.path.exists(output):
            os.remove(output)
        start = time.perf_counter()
        done = subprocess.run(["/usr/bin/time", "-f", "%M", *map(str, words)], capture_output=True, text=True)
        seconds.append(time.perf_counter() - start)
        assert done.returncode == 0, done.stderr
        memory = max(memory, int(done.stderr.split()[-1]) / 1024)
    return Timing(np.median(seconds), memory, done.stdout)


def output_of(analysis):
    return "out.tif" if analysis in ("intensity", "risk") else "out.gpkg"


def stipple(analysis, source, runs=7, **options):
    output = output_of(analysis)
    return measure([STIPPLE, analysis, source, output, *flags(options)], runs, output)._replace(output=output)


def square(side):
    return layer([box(side, side, UTM)])


def simulated(name, model="poisson", **options):
    """A GeoPackage of simulated points, made once."""
    if not os.path.exists(f"{name}.gpkg"):
        succeed(STIPPLE, "simulate", model, f"{name}.gpkg", *flags(options))
    return f"{name}.gpkg"


def shown(timing):
    return f"{timing.seconds:.2f} s, {timing.megabytes:.0f} MB"


def ratio(job, ours, beside, other):
    return [job, shown(ours), f"{beside}: {shown(other)}", f"**{ours.seconds / other.seconds:.1f}**"]


def print_table(header, rows):
    print("\n| " + " | ".join(header) + " |\n|" + "---|" * len(header), flush=True)
    for row in rows:
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
