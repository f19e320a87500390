"""Animals seen from lines, and joints met by a hole, with a known truth."""

import numpy as np
from trials import analyse, in_memory

CURVES = {
    "half-normal": lambda x: np.exp(-((x / 40) ** 2) / 2),
    "hazard-rate": lambda x: -np.expm1(-((x / 45) ** -3.0)),
    "exponential": lambda x: np.exp(-x / 40),
}
WIDTH = 120


def survey(seed, lines=20, sightings=100, curve="half-normal", patchy=False, groups=False, step=0, **options):
    """The estimate and its limits as shares of the truth, and the p-value of the fit."""
    stream = np.random.RandomState(seed)
    lengths, seen = stream.uniform(200, 2000, lines), CURVES[curve]
    density = sightings / (2 * lengths.sum() * WIDTH * seen(np.linspace(0.01, WIDTH, 2000)).mean())
    counts = stream.poisson(density * 2 * WIDTH * lengths * (0.1 + stream.gamma(1.27, 0.71, lines) if patchy else 1))
    line, offset = np.repeat(np.arange(lines), counts), stream.uniform(0, WIDTH, counts.sum())
    kept = stream.rand(len(line)) < seen(offset)
    line, offset = line[kept], np.round(offset[kept] / step) * step if step else offset[kept]
    empty = np.setdiff1d(np.arange(lines), line)
    line, blanks = np.r_[line, empty], [""] * len(empty)
    columns = {"Sample.Label": line, "Effort (m)": lengths[line], "distance (m)": [*offset, *blanks]}
    if groups:
        columns["size"], options["weight_field"] = [*stream.geometric(1 / 4, len(offset)), *blanks], "size"
    row = analyse("abundance", in_memory(**columns), "summary", **options)
    truth = density * (4 if groups else 1)
    return [row["density"][0] / truth, row["lo"][0] / truth, row["hi"][0] / truth, row["p_value"][0]]


SURVEYS = {
    "Half-normal": {},
    "Hazard-rate": dict(curve="hazard-rate"),
    "Only 30 sightings": dict(sightings=30),
    "1,000 sightings": dict(sightings=1000),
    "Only 5 lines": dict(lines=5),
    "Groups of 4 on average": dict(groups=True),
    "Offsets rounded to 10 m": dict(step=10),
    "Five bands": dict(bands="15,30,50,80,120"),
    "Clustered animals": dict(patchy=True),
    "Clustered animals, and 5 lines": dict(patchy=True, lines=5),
    "Clustered animals, and one line": dict(patchy=True, lines=1, sightings=300),
    "Hazard-rate, with nothing seen within 30 m": dict(curve="hazard-rate", truncate="30,120"),
    "Hazard-rate, with the half-normal forced": dict(curve="hazard-rate", detection="half-normal"),
    "Half-normal, with the hazard-rate forced": dict(detection="hazard-rate"),
    "Exponential, which neither curve fits": dict(curve="exponential"),
    "Exponential, with 1,000 sightings": dict(curve="exponential", sightings=1000),
}


def survey_trial(seed, name):
    return survey(seed, **SURVEYS[name])


def pole(dip, azimuth):
    dip, azimuth = np.radians(dip), np.radians(azimuth)
    return np.array([np.sin(dip) * np.sin(azimuth), np.sin(dip) * np.cos(azimuth), np.cos(dip)])


def log(seed, sets, length=100, strays=0, spread=7):
    """The joints that a hole plunging 60° northwards meets. Each set has its dip, its azimuth and its spacing."""
    stream = np.random.RandomState(seed)
    planes = [stream.normal(0, 1, (stream.poisson(strays * length), 3))]
    for dip, azimuth, spacing in sets:
        planes.append(stream.normal(pole(dip, azimuth), np.radians(spread), (stream.poisson(length / spacing), 3)))
    planes = np.vstack(planes)
    planes *= np.sign(planes[:, 2:]) / np.linalg.norm(planes, axis=1, keepdims=True)
    x, y, z = planes[stream.rand(len(planes)) < abs(planes @ pole(30, 180))].T
    dip, azimuth = np.round(np.degrees([np.arccos(z), np.arctan2(x, y) % (2 * np.pi)]))
    return in_memory(distance=stream.uniform(0, length, len(x)), dip=dip, azimuth=azimuth)


THREE = [(15, 200, 1), (80, 170, 0.5), (70, 270, 0.7)]
HOLES = {
    "Three sets": dict(sets=THREE),
    "Those, in 20 m": dict(sets=THREE, length=20),
    "Those, with a fifth more at random": dict(sets=THREE, strays=0.9),
    "Those, spread by 12°": dict(sets=THREE, spread=12),
    "Two sets 45° apart": dict(sets=[(20, 180, 0.5), (65, 180, 0.5)]),
    "Two sets 25° apart": dict(sets=[(20, 180, 0.5), (45, 180, 0.5)]),
    "A set at 8° to the hole": dict(sets=[(52, 0, 0.2)]),
    "No set among 30 joints": dict(sets=[], strays=0.6),
    "No set among 5,000": dict(sets=[], strays=100),
}


def hole_trial(seed, name):
    """Whether the number of sets is right, and if so their mean error in degrees and spacing over the truth."""
    options = dict(length=HOLES[name].get("length", 100), heading="0,60", dip_field="dip", azimuth_field="azimuth")
    found, truth = analyse("orientation", log(seed, **HOLES[name]), "sets", **options), HOLES[name]["sets"]
    if len(found["set"]) != len(truth) or not truth:
        return [len(found["set"]) == len(truth), np.nan, np.nan]
    dips, azimuths, spacings = np.transpose(truth)
    cosines = abs(pole(dips, azimuths).T @ pole(found["dip"], found["azimuth"]))
    return [1, np.degrees(np.arccos(cosines.max(1))).mean(), (found["spacing"][cosines.argmax(1)] / spacings).mean()]


def has_false_set(seed, count):
    """Whether traces of no preferred direction and very unequal lengths have a set."""
    stream = np.random.RandomState(seed)
    start, turn = stream.uniform(0, 100, (count, 2)), stream.uniform(0, np.pi, count)
    end = start + stream.lognormal(1, 0.8, (count, 1)) * np.c_[np.cos(turn), np.sin(turn)]
    traces = in_memory(id=range(count), wkt=[f'"LINESTRING({a} {b},{c} {d})"' for a, b, c, d in np.c_[start, end]])
    return len(analyse("orientation", traces, "sets", window="-99,-99,199,199")["set"]) > 0
