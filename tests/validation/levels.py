"""How often each test rejects, when it should not and when it should."""

import re
import sys

import line_trials
import numpy as np
import plane_trials
import recovery_trials
import scan_trials
import scanline_trials
from support import ROOT
from trials import over_seeds, table

RUNS, POWER_RUNS, RECOVERY_RUNS = 300, 40, 100
# These take seconds a run, and get a third as many.
SLOW = ("5,000", "steep", "300 lines", "streets", "fitted", "nearest", "2,000 at", "Those 2,000")
ONLY = ""


def is_high(share, runs):
    return share > 0.05 + 2 * np.sqrt(0.05 * 0.95 / runs)


def null_shares(function, runs, *arguments):
    """The shares of rejections, and of how many patterns. More patterns tell a high level from bad luck."""
    found = over_seeds(function, runs, *arguments)
    if is_high(found.mean(0), runs).any():
        found = np.concatenate([found, over_seeds(function, 5 * runs, *arguments, first=runs + 1)])
    return found.mean(0), len(found)


def runs_for(name, runs):
    return runs // 3 + runs % 3 if any(word in name for word in SLOW) else runs


def level(share, runs):
    if np.isnan(share):
        return ""
    return f"**{100 * share:.1f}**" if is_high(share, runs) else f"{100 * share:.1f}"


def on_the_page(name):
    """The row as it stands, if only others are to be run."""
    if not ONLY or re.search(ONLY, name):
        return None
    found = re.search(rf"^\| ({re.escape(name)} \|.*) \|$", (ROOT / "docs/validation.md").read_text(), re.M)
    return found and found[1].split(" | ")


def rows(trials, alternatives):
    for name in trials.DESIGNS:
        if kept := on_the_page(name):
            yield kept
            continue
        print(name, file=sys.stderr)
        design, power_runs = trials.DESIGNS[name], runs_for(name, POWER_RUNS)
        null, runs = null_shares(trials.trial, runs_for(name, RUNS), "null", design)
        powers = [over_seeds(trials.trial, power_runs, kind, design).mean(0)[-2:] for kind in alternatives]
        pairs = [" / ".join("–" if np.isnan(share) else f"{100 * share:.0f}" for share in power) for power in powers]
        yield [name, runs, *(level(share, runs) for share in null), *pairs]


def growing_road():
    for length in (10_000, 100_000, 500_000):
        name = f"{length // 1000} km, {length // 500} events"
        if kept := on_the_page(name):
            yield kept
            continue
        cases = [(planted, options) for planted in (6, 12) for options in (dict(bandwidth=100), {})]
        found = [over_seeds(line_trials.hotspot_found, POWER_RUNS, length, *case).mean() for case in cases]
        yield [name, *(f"{100 * share:.0f}" for share in found)]


def recovery():
    for name, design in recovery_trials.DESIGNS.items():
        shares = on_the_page(name) or np.nanmean(over_seeds(recovery_trials.trial, RECOVERY_RUNS, design), axis=0)
        yield shares if isinstance(shares, list) else [name, *(f"{100 * share:.0f}" for share in shares)]


def section():
    lines = rows(line_trials, ("narrow", "broad"))
    scanlines = rows(scanline_trials, ("narrow", "broad"))
    scans = rows(scan_trials, ("narrow", "broad"))
    plane = rows(plane_trials, ("narrow", "broad", "hard core"))
    planted = [f"{count}, {bandwidth}" for count in (6, 12) for bandwidth in ("bandwidth 100 m", "chosen bandwidth")]
    return f"""## Level and power of the tests

The percentage of patterns that each test rejects at 5%, with 199 simulations and otherwise the default options. *Plain*
is the verdict without simulations. A level has a standard error of 1.3 over {RUNS} patterns and 2.2 over
{RUNS // 3}. A row with a level more than two of those above 5% is run on to five times as many patterns, and a level
that is still two standard errors high is in bold. Power is that of the
verdict with / without simulations, over {POWER_RUNS} patterns, or {POWER_RUNS // 3 + POWER_RUNS % 3} in the slow rows.

### Along transects

{table(["Design", "Patterns", "Profile", "K", "Verdict", "Plain", "Power: one hotspot", "Power: pairs"], lines)}

The hotspot is 12 events within a fifth of the mean spacing. The pairs are about one spacing apart, and every event has
one. A false hotspot appears no more often than the profile's test rejects. Lines differ in length, and in exposure
where they have one, by a factor of about 5.

How often a hotspot is found on events planted within 100 m of a road that has two random events a kilometre:

{table(["Road", *planted], growing_road())}

The scanline's own tests, each by itself:

{table(["Design", "Patterns", "Kuiper", "Correlation count", "Power: one hotspot", "Power: pairs"], scanlines)}

Here power is that of Kuiper's test / the correlation count. Kuiper's test is of the first line, and sees a dense or an
empty part of it, not pairs.

### In the plane

{table(["Design", "Patterns", "Test", "Plain", "Power: twins", "Power: pairs", "Power: hard core"], plane)}

- Of n points, 1.2√n have a twin at exactly a tenth of the spacing. Pairs are about half a spacing apart, and every
  point has one. The hard core is a third of the spacing. The belt has 20 clumps with a spread of 5 or of 15 instead,
  and a hard core of 7.
- The trend rises fivefold across the window and leaves 120 points. The steep one is a peak with a standard deviation of
  18% of the window, and leaves 300. Thinning to a trend weakens every alternative.
- For random labels the alternatives are two types that each have the pattern by themselves. For random shifts that is
  the null, and the alternatives are one pattern that both types share.

### Hotspots, risk and marks

{table(["Design", "Patterns", "Test", "Plain", "Power: narrow", "Power: broad"], scans)}

- The narrow hotspot is 12 points within a fifth of the mean spacing. The broad one holds a fifth of the points (of
  thousands, a fortieth), with a standard deviation of a tenth of the window. Against controls, the 12 nearest to a
  place are cases, or half of the nearest 40. With counts, the risk is 11 times as high at 3 addresses, or 3 times at
  30. In the towns, 14 more cases lie within 150 m, or 40 within 600 m. Among the blocks, the risk is 5 times as
  high in one, or twice in 21.
- The points with marks are in pairs. In the narrow alternative neighbours share a part of their marks, and in the
  broad one the marks rise by a half across the window.

### What is found of a hotspot

Events are planted evenly in a disc among 500 in a square of 100, on a part of a line of 1,000 with 300, or on one of
some 70 streets with 200. The figures are percentages of {RECOVERY_RUNS} patterns, with 199 simulations.

{table(["Planted", "Found", "Its events held", "False ground", "Another apart", "Another on it"], recovery())}

The second and third figures are means, for the hotspot that matches it best: the share of the planted events that this
holds, and the share of its ground that lies outside the planted one. The last two say how often any further hotspot is
reported, away from all that were planted or on one of them.
"""
