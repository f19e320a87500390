"""Classes, distances and controls in `fit`, against closed forms and a direct likelihood."""

import numpy as np
import pytest
from support import ELEVATION, NESTS, SANCTUARY, UTM, box, close, grid, layer, line, refusal, run, scatter, table

PLOT = dict(window=box(100, 100, UTM), model="poisson")
CELLS = (UTM[0], 10, 0, UTM[1] + 100, 0, -10)
COVER = np.tile([11] * 2 + [41] * 3 + [82] * 5, (10, 1))


def thinned(chance, count=3000, seed=1):
    points = scatter(count, 100, 100, seed)
    return points[np.random.RandomState(seed + 1).rand(count) < chance(*points.T)]


def estimates(result):
    return dict(zip(result["parameters"]["name"], result["parameters"]["estimate"]))


def test_each_class_has_its_ratio_of_densities():
    points = thinned(lambda x, y: np.where((x > 20) & (x < 50), 1, 0.3))
    west, middle, east = np.histogram(points[:, 0], [0, 20, 50, 100])[0] / [20, 30, 50]
    raster, events = grid(COVER, CELLS, name="cover.tif"), layer(points + UTM)
    fields = layer(
        [box(width, 100, UTM + (x, 0)) for x, width in [(50, 50), (0, 20), (20, 30)]],
        file="cover.gpkg",
        use=[82, 11, 41],
    )
    for options in (dict(factors=raster), dict(factors=fields, factor_field="use")):
        got = estimates(run("fit", events, simulations=0, **options, **PLOT))
        close([got["cover=41"], got["cover=82"]], np.log([middle / west, east / west]), 0.02)
    inside = run("fit", events, factors=layer([box(30, 100, UTM + (20, 0))], file="wood.gpkg"), **PLOT)
    close(estimates(inside)["wood=inside"], np.log(middle / (west * 2 / 7 + east * 5 / 7)), 0.01)
    assert "The class 'wood=inside' multiplies the intensity by 3" in inside.said and "against 'outside'" in inside.said
    assert "only the whole values 11, 41, 82" in run("fit", events, covariates=raster, simulations=0, **PLOT).said
    assert run("pcf", events, factors=raster, window=PLOT["window"])["summary"]["verdict"] == ["random"]


def test_classes_without_points_and_too_many_classes_are_said():
    events = layer(thinned(lambda x, y: x > 20) + UTM)
    result = run("fit", events, factors=grid(COVER, CELLS, name="cover.tif"), simulations=0, **PLOT)
    assert list(estimates(result)) == ["intercept", "cover=82"]
    assert "the class '11' holds no point, where an even spread would put 480" in result.said
    people = scatter(600, 100, 100)
    ill = layer(people + UTM, ill=(people[:, 0] > 50) | (np.arange(600) % 3 == 0))
    said = run("fit", ill, type_field="ill", cases=1, factors=grid(COVER, CELLS)).said
    assert f"the class '82' holds {(people[:, 0] > 50).sum()} cases and 0 controls" in said and "nodata" not in said
    assert "limit for classes" in refusal("fit", events, factors=grid(np.arange(100).reshape(10, 10), CELLS), **PLOT)
    assert "fewer than two classes" in refusal("fit", events, factors=grid(0 * COVER, CELLS), **PLOT)


@pytest.mark.parametrize("kind", ["points", "table", "line", "polygon"])
def test_the_distance_to_shapes_acts_as_its_raster_does(kind):
    x, y = np.meshgrid(np.arange(0.125, 100, 0.25), np.arange(99.875, 0, -0.25))
    wells = np.array([(20, 30), (70, 80)])
    to_wells = np.hypot(x[..., None] - wells[:, 0], y[..., None] - wells[:, 1]).min(2)
    shapes, distances = dict(
        points=(layer(wells + UTM), to_wells),
        table=(table(x=wells[:, 0] + UTM[0], y=wells[:, 1] + UTM[1]), to_wells),
        line=(layer([line(UTM + [(30, -10), (30, 110)])]), abs(x - 30)),
        polygon=(layer([box(60, 200, UTM + (-30, -50))]), np.maximum(x - 30, 0)),
    )[kind]
    events = layer(thinned(lambda x, y: np.exp(-abs(x - 25) / 30)) + UTM)
    raster = grid(distances, (UTM[0], 0.25, 0, UTM[1] + 100, 0, -0.25))
    got, wanted = (run("fit", events, covariates=one, simulations=0, **PLOT) for one in (shapes, raster))
    close(got["parameters"]["estimate"], wanted["parameters"]["estimate"], 5e-3)
    assert " m farther from" in got.said


def test_an_interval_allows_for_clusters_whatever_the_model():
    poisson, thomas = (
        run("fit", NESTS, window=SANCTUARY, covariates=ELEVATION, model=model)["parameters"]
        for model in ("poisson", "thomas")
    )
    assert poisson["hi"][-1] - poisson["lo"][-1] > 0.005
    close(*([rows[key][-1] for key in ("estimate", "lo", "hi")] for rows in (poisson, thomas)))


def test_cases_against_controls_maximise_the_logistic_likelihood():
    people = scatter(1500, 100, 100)
    x = np.c_[np.ones(1500), np.hypot(*(people - (70, 60)).T), people[:, 0] > 50]
    ill = np.random.RandomState(3).rand(1500) < 1 / (1 + np.exp(x @ [-0.5, 0.04, -0.6]))
    causes = dict(
        covariates=layer([UTM + (70, 60)], file="works.gpkg"),
        factors=layer([box(60, 120, UTM + (50, -9))], file="east.gpkg"),
    )
    result = run("fit", layer(people + UTM, ill=ill), type_field="ill", cases=1, plot="risk.png", **causes)
    rows = result["parameters"]
    chance = 1 / (1 + np.exp(-x @ rows["estimate"]))
    assert rows["name"] == ["intercept", "works", "east=inside"] and abs(x.T @ (ill - chance)).max() < 1e-6
    usual = 1.959964 * np.sqrt(np.diag(np.linalg.inv(x.T * chance * (1 - chance) @ x)))
    assert (usual * 0.9999 <= rows["hi"] - rows["estimate"]).all() and (
        rows["hi"] - rows["estimate"] < 1.8 * usual
    ).all()
    assert (result["summary"]["model"], result["summary"]["verdict"]) == (["logistic"], ["random"])
    assert (
        "Each 10 m farther from 'works' multiplies the odds of a case by 0.6" in result.said
        and "hull" not in result.said
    )
    apart = run("fit", layer(people[ill] + UTM), other=layer(people[~ill] + UTM), **causes)
    close(apart["parameters"]["estimate"], rows["estimate"])


def test_what_controls_cannot_fit_is_said():
    people = scatter(200, 100, 100)
    options = dict(type_field="ill", cases=1)
    parted = layer(people + UTM, ill=people[:, 0] < 50)
    assert "no finite estimate" in refusal("fit", parted, covariates=layer([line([UTM, UTM + (0, 100)])]), **options)
    assert "nothing to fit" in refusal("fit", parted, 2, **options)
