"""Writes the sample data again. It needs R with spatstat.data and boot: python3 sample_data/make.py"""

import csv
import io
import json
import math
import random
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

HERE = Path(__file__).parent
SCANLINE_SEED, TOWN_SEED, ANTELOPE_SEED, BOREHOLE_SEED = 11, 1, 1, 1
JOINTS, LENGTH, FAULT_ZONE, LEAST_GAP = 246, 168.0, (98.0, 116.0), 0.05


def from_r(expression: str) -> list[dict[str, str]]:
    script = f"suppressMessages(library(spatstat.data)); write.csv({expression}, row.names = FALSE)"
    text = subprocess.run(["Rscript", "-e", script], check=True, capture_output=True, text=True).stdout
    return list(csv.DictReader(io.StringIO(text)))


def write_geojson(name: str, epsg: int, kind: str, features: Sequence[tuple[object, Mapping[str, object]]]) -> None:
    crs = {
        "type": "name",
        "properties": {"name": "urn:ogc:def:crs:" + ("OGC:1.3:CRS84" if epsg == 4326 else f"EPSG::{epsg}")},
    }
    lines = [
        json.dumps(
            {"type": "Feature", "properties": fields, "geometry": {"type": kind, "coordinates": coordinates}},
            separators=(",", ":"),
        )
        for coordinates, fields in features
    ]
    head = json.dumps({"type": "FeatureCollection", "name": name, "crs": crs})[:-1]
    (HERE / f"{name}.geojson").write_text(head + ', "features": [\n' + ",\n".join(lines) + "\n]}\n")


def place(row: dict[str, str]) -> list[float]:
    return [round(float(row["x"]), 3), round(float(row["y"]), 3)]


def write_gorillas() -> None:
    nests = from_r("cbind(x = gorillas$x, y = gorillas$y, gorillas$marks)")
    write_geojson(
        "gorilla_nests",
        32632,
        "Point",
        [(place(nest), {key: nest[key] for key in ("group", "season", "date")}) for nest in nests],
    )
    ring = [place(vertex) for vertex in from_r("as.data.frame(gorillas$window$bdry[[1]][c('x', 'y')])")]
    write_geojson("gorilla_sanctuary", 32632, "Polygon", [([ring + ring[:1]], {"name": "Kagwene Gorilla Sanctuary"})])


def write_elevation() -> None:
    """Every other cell of the original, as an ASCII grid."""
    cells = from_r("with(gorillas.extra$elevation, v[rev(seq(1, length(yrow), 2)), seq(1, length(xcol), 2)])")
    (grid,) = from_r("with(gorillas.extra$elevation, data.frame(x = xcol[1], y = yrow[1], step = 2 * xstep))")
    head = f"ncols {len(cells[0])}\nnrows {len(cells)}\nxllcenter {grid['x']}\nyllcenter {grid['y']}\n"
    rows = "".join(" ".join(row.values()).replace("NA", "-1") + "\n" for row in cells)
    (HERE / "gorilla_elevation.asc").write_text(f"{head}cellsize {grid['step']}\nNODATA_value -1\n{rows}")


def write_pines() -> None:
    rows = from_r("data.frame(x = longleaf$x, y = longleaf$y, dbh = longleaf$marks)")
    (HERE / "longleaf_pines.csv").write_text("x (m),y (m),dbh\n" + "".join(",".join(r.values()) + "\n" for r in rows))


def write_lansing() -> None:
    rows = from_r("data.frame(x = round(924 * lansing$x, 1), y = round(924 * lansing$y, 1), species = lansing$marks)")
    trees = "".join(",".join(row.values()) + "\n" for row in rows)
    (HERE / "lansing_trees.csv").write_text("x (ft),y (ft),species\n" + trees)


def write_chicago() -> None:
    rows = from_r("as.data.frame(spatstat.linnet::as.lpp(chicago)$data)")
    crimes = "".join("{},{},{}\n".format(*place(row), row["marks"]) for row in rows)
    (HERE / "chicago_crimes.csv").write_text("x (ft),y (ft),type\n" + crimes)
    ends = [[round(float(value), 3) for value in row.values()] for row in from_r("chicago$domain$lines$ends")]
    streets = "".join('{},"LINESTRING ({} {},{} {})"\n'.format(n, *row) for n, row in enumerate(ends, 1))
    (HERE / "chicago_streets.csv").write_text("id,wkt\n" + streets)


def write_coal() -> None:
    (HERE / "coal_disasters.csv").write_text(
        "date\n" + "".join(f"{float(row['date']):.4f}\n" for row in from_r("boot::coal"))
    )


def simulate_joints(seed: int) -> list[float]:
    """Swarms of joints, more of them in the fault zone, over a thin background. No two joints are very close."""
    stream = random.Random(seed)
    swarms = [stream.uniform(0, LENGTH) for _ in range(18)] + [stream.uniform(*FAULT_ZONE) for _ in range(7)]
    joints: list[float] = []
    while len(joints) < JOINTS:
        x = stream.gauss(stream.choice(swarms), 0.9) if stream.random() < 0.7 else stream.uniform(0, LENGTH)
        if 0 <= x <= LENGTH and all(abs(round(x, 2) - other) >= LEAST_GAP - 1e-9 for other in joints):
            joints.append(round(x, 2))
    return sorted(joints)


def write_scanline() -> None:
    rows = "".join(f"{number},{x:.2f}\n" for number, x in enumerate(simulate_joints(SCANLINE_SEED), 1))
    (HERE / "scanline_joints.csv").write_text("joint,distance\n" + rows)

    def at(along: float, aside: float = 0) -> list[float]:
        angle = math.atan2(3, 4)
        return [
            round(230_000 + along * math.cos(angle) - aside * math.sin(angle), 3),
            round(6_300_000 + along * math.sin(angle) + aside * math.cos(angle), 3),
        ]

    write_geojson("scanline", 28356, "LineString", [([at(0), at(LENGTH)], {"name": "simulated scanline"})])
    start, end = FAULT_ZONE
    ring = [at(start - 4, -15), at(end - 4, -15), at(end + 4, 15), at(start + 4, 15), at(start - 4, -15)]
    write_geojson("scanline_fault_zone", 28356, "Polygon", [([ring], {"name": "simulated fault zone"})])


def write_town() -> None:
    """A crooked grid of streets. Crashes grow as traffic to the power 0.6, and every site has a risk of its own."""
    stream = random.Random(TOWN_SEED)
    across = [f"{tree} Street" for tree in "Alder Birch Cedar Elm Hazel Larch Maple Oak Rowan".split()]
    up = [f"{bird} Road" for bird in "Crane Dove Finch Heron Jay Kite Lark Owl Plover Robin Swift Wren".split()]
    traffic = {name: round(stream.lognormvariate(7, 0.6), -1) for name in across + up}
    traffic.update({"Hazel Street": 14_000, "Heron Road": 9000, "Plover Road": 6000})
    corners = {
        (i, j): (
            round(10 + 0.0028 * (i + stream.uniform(-0.2, 0.2)), 6),
            round(50 + 0.0018 * (j + stream.uniform(-0.2, 0.2)), 6),
        )
        for i in range(len(up))
        for j in range(len(across))
    }
    blocks = [((i, j), (i + 1, j), across[j]) for i, j in corners if (i + 1, j) in corners]
    blocks += [((i, j), (i, j + 1), up[i]) for i, j in corners if (i, j + 1) in corners]
    blocks = [block for block in blocks if traffic[block[2]] > 5000 or stream.random() < 0.85]

    def count(usual: float) -> int:
        left, arrivals = usual * stream.gammavariate(3, 1 / 3), 0
        while (left := left - stream.expovariate(1)) > 0:
            arrivals += 1
        return arrivals

    crashes = []
    for corner, at in corners.items():
        arms = [traffic[name] for a, b, name in blocks if corner in (a, b)]
        if len(arms) > 2:
            crashes += [at] * count(0.035 * (sum(arms) / len(arms)) ** 0.6)
    for a, b, name in blocks:
        is_bad = name == "Oak Street" and a[0] in (6, 7)
        for _ in range(count(0.016 * traffic[name] ** 0.6) + 9 * is_bad):
            share = stream.random()
            (x0, y0), (x1, y1) = corners[a], corners[b]
            crashes.append((x0 + share * (x1 - x0), y0 + share * (y1 - y0)))
    stream.shuffle(crashes)
    (HERE / "town_crashes.csv").write_text("lon,lat\n" + "".join(f"{x:.5f},{y:.5f}\n" for x, y in crashes))
    roads = [([corners[a], corners[b]], {"name": name, "traffic": int(traffic[name])}) for a, b, name in blocks]
    write_geojson("town_streets", 4326, "LineString", roads)


def write_antelope() -> None:
    """Three herds per km², seen with a half-normal chance whose scale is 120 m."""
    stream = random.Random(ANTELOPE_SEED)
    rows = ["Sample.Label,Effort (km),distance (m),size"]
    for line in range(1, 25):
        length = round(stream.uniform(2, 12), 1)
        left, herds = 3 * length * stream.gammavariate(4, 1 / 4), []
        while (left := left - stream.expovariate(1)) > 0:
            herds.append((stream.uniform(0, 500), 1 + int(stream.expovariate(1 / 3.5))))
        seen = [f"{x:.0f},{size}" for x, size in herds if stream.random() < math.exp(-((x / 120) ** 2) / 2)]
        rows += [f"{line},{length},{sighting}" for sighting in seen or [","]]
    (HERE / "antelope_sightings.csv").write_text("\n".join(rows) + "\n")


def write_borehole() -> None:
    """Three sets of joints and some strays, as a hole that plunges 60° towards 40° meets them."""
    stream = random.Random(BOREHOLE_SEED)

    def pole(dip: float, azimuth: float) -> list[float]:
        dip, azimuth = math.radians(dip), math.radians(azimuth)
        return [math.sin(dip) * math.sin(azimuth), math.sin(dip) * math.cos(azimuth), math.cos(dip)]

    rows, hole = [], pole(30, 220)
    for dip, azimuth, spacing, spread in (
        (15, 200, 0.8, 0.1),
        (80, 225, 0.5, 0.12),
        (70, 320, 0.6, 0.1),
        (0, 0, 2, 99),
    ):
        depth = 0.0
        while (depth := depth + stream.expovariate(1 / spacing)) < 120:
            own = [stream.gauss(part, spread) for part in pole(dip, azimuth)]
            x, y, z = (part / math.copysign(math.hypot(*own), own[2]) for part in own)
            if stream.random() < abs(x * hole[0] + y * hole[1] + z * hole[2]):
                rows.append((depth, math.degrees(math.acos(z)), math.degrees(math.atan2(x, y)) % 360))
    log = "".join("{:.2f},{:.0f},{:.0f}\n".format(*row) for row in sorted(rows))
    (HERE / "borehole_joints.csv").write_text("depth (m),dip,dipdir\n" + log)


if __name__ == "__main__":
    write_gorillas()
    write_elevation()
    write_pines()
    write_lansing()
    write_chicago()
    write_coal()
    write_scanline()
    write_town()
    write_antelope()
    write_borehole()
