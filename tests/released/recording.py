"""What a release gives for a fixed set of runs. As a script, it adds what is not yet recorded to recorded.json."""

import inspect
import json
import os
import re
from pathlib import Path

import numpy as np
from support import ROOT, STIPPLE, Result, gdal, succeed

RECORD = Path(__file__).with_name("recorded.json")
NESTS = "input=sample_data/gorilla_nests.geojson window=sample_data/gorilla_sanctuary.geojson"
JOINTS = "input=sample_data/scanline_joints.csv transects=sample_data/scanline.geojson"
PLOT = "window='POLYGON((0 0,80 -6,105 30,60 38,95 80,25 90,-8 45,0 0),(20 20,42 26,38 50,18 44,20 20))'"
PLOTS = "input=tests/released/trees.csv window=tests/released/plots.csv unit=m"
ROADS = "input=sample_data/chicago_crimes.csv network=sample_data/chicago_streets.csv"
ELEVATION = "sample_data/gorilla_elevation.asc"
MODELS = [
    "poisson count=40",
    "poisson intensity=0.2",
    "thomas parent_intensity=0.05 cluster_size=4 sigma=1",
    "matern-cluster parent_intensity=0.05 cluster_size=4 radius=2",
    "matern-1 intensity=0.2 hard_core=1",
    "matern-2 intensity=0.2 hard_core=1",
]
RUNS = [
    f"transect {JOINTS} scales=2 per=km",
    f"transect {JOINTS} exclude=sample_data/scanline_fault_zone.geojson bandwidth=4 kernel=gaussian simulations=19",
    f"transect {JOINTS} result=events",
    "transect input=tests/released/trees.csv distance_field=x id_field=kind length=100 bandwidth=each "
    "weight_field=size",
    *(f"pcf {NESTS} correction={correction}" for correction in ("ohser", "translation", "ripley", "none")),
    f"pcf {NESTS} variance=approximate lambda2=plain near_zero=none steps=16 simulations=19",
    f"pcf {NESTS} trend=auto max_distance=600",
    f"pcf {PLOTS} by=plot",
    f"kfunction {NESTS} per=ha",
    f"kfunction {PLOTS} where=kind=1 other_where=kind=2 correction=ripley",
    "kfunction input=sample_data/gorilla_nests.geojson",
    f"bandwidth {NESTS} scales=2",
    f"intensity {NESTS} per=km resolution=50",
    f"intensity {NESTS} bandwidth=likelihood kernel=gaussian edge=event size=60,40",
    f"intensity {PLOTS} bandwidth=scott weight_field=size at=tests/released/trees.csv",
    *(f"simulate model={model} seed=7 {place}" for model in MODELS for place in (PLOT, "length=500")),
    "simulate model=two-scale parent_intensity=0.05 cluster_size=4 sigma=1 group_size=3 group_sigma=9 length=500",
    "network input=sample_data/chicago_crimes.csv network=sample_data/chicago_streets.csv step=20",
    f"transect {JOINTS} result=summary,correlation",
    f"fit {JOINTS} simulations=0 max_distance=8",
    f"hotspots {NESTS} bandwidth=300 simulations=19",
    f"risk {PLOTS} where=kind=1 other_where=kind=2 bandwidth=20 resolution=5 simulations=0",
    f"nearest {NESTS} steps=16",
    f"marks {PLOTS} mark_field=size bandwidth=4 steps=16",
    f"intensity {NESTS} adaptive=yes bandwidth=400 resolution=50",
    f"kfunction {PLOTS} weight_field=size",
    f"kfunction {PLOTS} by=plot steps=8 simulations=19",
    f"kfunction {NESTS} steps=8 covariates={ELEVATION} reweight=global",
    f"pcf {NESTS} steps=8 variance=cluster",
    f"pcf {NESTS} steps=8 trend={ELEVATION} kernel=gaussian",
    f"transect {JOINTS} result=correlation,hotspots,kfunction bins=linear simulations=19",
    f"network {ROADS} result=lines,events,nodes bandwidth=200",
    f"network {ROADS} kernel=heat bandwidth=80 at=sample_data/chicago_crimes.csv steps=8",
    f"network {ROADS} bandwidth=likelihood edge=event step=50 steps=8 simulations=19 per=mi unit=ft",
    rf"network {ROADS} where='type=\'theft\'' other_where='type=\'damage\'' steps=8 result=kfunction,summary",
    "simulate model=thomas parent_intensity=0.001 cluster_size=4 sigma=30 network=sample_data/chicago_streets.csv",
    "simulate model=poisson count=30 transects=sample_data/scanline.geojson",
    "intensity input=sample_data/chicago_streets.csv window=bbox resolution=50",
    f"fit {NESTS} simulations=39",
    f"fit {NESTS} model=poisson covariates={ELEVATION} simulations=0",
    f"fit {JOINTS} model=two-scale simulations=0",
    f"hotspots {PLOTS} where=kind=1 other_where=kind=2 weight_field=size bandwidth=20 simulations=19",
    f"risk {PLOTS} where=kind=1 other_where=kind=2 at=tests/released/trees.csv simulations=19",
    f"nearest {PLOTS} where=kind=1 other_where=kind=2 steps=8 simulations=19 result=nearest,summary,points",
    f"marks {PLOTS} mark_field=size steps=8 simulations=19",
    "types input=sample_data/lansing_trees.csv type_field=species window=0,0,924,924 steps=4 simulations=19",
    f"outbreaks {NESTS} time_field=date period=week since=2006-03-01 max_distance=400 max_duration=4 simulations=19",
    f"spacetime {NESTS} time_field=date distances=100,300 lags=0,7 weekdays=yes simulations=19",
    f"fit {NESTS} type_field=season cases=dry covariates={ELEVATION}",
    "network input=sample_data/town_crashes.csv network=sample_data/town_streets.geojson name_field=name bandwidth=200 "
    "exposure_field=traffic exposure_power=auto result=junctions,links,summary",
    f"study {NESTS} time_field=date type_field=season simulations=99 result=kfunction,hotspots,type_pairs",
    "abundance input=sample_data/antelope_sightings.csv weight_field=size per=km detection=half-normal truncate=300",
    "orientation input=sample_data/borehole_joints.csv distance_field=depth length=120 heading=40,60 dip_field=dip "
    "azimuth_field=dipdir",
    "transect input=sample_data/chicago_streets.csv window=0,200,1200,1200 scanlines=300,45 terzaghi=yes bandwidth=200",
]
# A test may be corrected, so these are promised to be there but not to keep their values.
OF_TESTS = re.compile(r"hotspots.*|(\w+_)?pairs\..*|\w+\.((\w_)?(lo|hi)|p_\w+|n_hotspots|sd_cluster)")


def is_number(text):
    return text.replace(".", "", 1).isdigit()


def digest(values):
    """A column's length, five of its values and, for numbers, their sum."""
    picked = [values[index] for index in np.unique(np.linspace(0, len(values) - 1, 5).astype(int))]
    if isinstance(values, list):
        return [len(values), *picked]
    return [len(values), *(None if np.isnan(v) else float(f"{v:.12g}") for v in [*picked, np.nansum(values)])]


def summarised(source):
    """{name: digest} for every field, geometry, band and item of metadata of a dataset."""
    dataset = gdal.OpenEx(source)
    found = {}
    for key, value in dataset.GetMetadata().items():
        found[f"metadata {key}"] = None if key.startswith("STIPPLE") else [float(value) if is_number(value) else value]
    if dataset.RasterCount:
        cells = dataset.ReadAsArray().astype(float).ravel()
        return found | {"grid": digest(np.array(dataset.GetGeoTransform())), "cells": digest(cells[cells != -9999])}
    for layer, fields in Result(source).items():
        shapes = fields.pop("shape")
        # The rows of nearest's points were released in no particular order.
        arranged = np.sort if "boundary" in fields else lambda values: values
        for field, values in fields.items():
            found[f"{layer}.{field}"] = digest(arranged(values)) if len(values) else None
        for field in dataset.GetLayer(layer).schema:
            found[f"{layer}.{field.name} is {field.GetTypeName()}"] = None
        if any(shapes):
            extents = np.array([sum(shape.GetEnvelope()) if shape else np.nan for shape in shapes])
            found[f"{layer} shapes"] = digest(arranged(extents))
    return found


def python_names():
    """Every public name of the package, with its members or its parameters."""
    import pystipple

    found = set()
    for name, value in vars(pystipple).items():
        if name.startswith("_") and name != "__version__":
            continue
        found.add(f"pystipple.{name}")
        if inspect.isfunction(value):
            for one in inspect.signature(value).parameters.values():
                default = "" if one.default is one.empty else f"={one.default!r}"
                found.add(f"pystipple.{name}({'' if one.kind == one.KEYWORD_ONLY else 'first '}{one.name}{default})")
        elif inspect.isclass(value):
            found |= {f"pystipple.{name} is a {base.__name__}" for base in value.__bases__}
            found |= {f"pystipple.{name}.{member}" for member in vars(value) if not member.startswith("_")}
    return found


def interface():
    """Every option with its type, default and words, and every layer."""
    usage = json.loads(succeed(STIPPLE, "--json-usage").stdout)
    found = {f"option {option['flag']}" for option in usage["command_options"]}
    for analysis in usage["analyses"]:
        found |= {f"{analysis['name']} layer {layer['name']}" for layer in analysis["layers"]}
        for option in analysis["options"]:
            name = f"{analysis['name']} {option['flag']}"
            found |= {f"{name} {option['type']} {option.get('default', '')}".strip()}
            found |= {f"{name} takes {word}" for word in option["words"]}
    return found


def main():
    os.chdir(ROOT)
    record = json.loads(RECORD.read_text()) if RECORD.exists() else {"interface": []}
    record["interface"] = sorted(interface() | set(record["interface"]))
    record["python"] = sorted(python_names() | set(record.get("python", [])))
    for run in RUNS:
        found = summarised("STIPPLE:" + run)
        record[run] = {name: None if OF_TESTS.fullmatch(name) else found[name] for name in found} | record.get(run, {})
    RECORD.write_text("{\n" + ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in record.items()) + "\n}\n")


if __name__ == "__main__":
    main()
