"""Fitted models, and covariates."""

import numpy as np
import pytest
from support import (
    ELEVATION,
    NESTS,
    UTM,
    box,
    close,
    clusters,
    connection,
    gdal,
    grid,
    layer,
    refusal,
    run,
    scatter,
    table,
)

PLOT = box(100, 100)
THOMAS = dict(parent_intensity=0.03, cluster_size=8, sigma=0.8)
TWO_SCALES = dict(parent_intensity=0.5, cluster_size=5, sigma=0.03, group_size=6, group_sigma=1.5)


def estimates(result):
    return dict(zip(result["parameters"]["name"], result["parameters"]["estimate"]))


def xy(points):
    return table(x=points[:, 0], y=points[:, 1])


@pytest.mark.parametrize("place", [dict(window=PLOT), dict(length=10_000)], ids=["plane", "line"])
@pytest.mark.parametrize("model", ["thomas", "matern-cluster"])
def test_known_parameters_are_recovered(model, place):
    truth = {name.replace("sigma", "radius") if model != "thomas" else name: v for name, v in THOMAS.items()}
    result = run("fit", connection("simulate", model=model, **truth, **place), model=model, **place)
    assert list(estimates(result)) == list(truth)
    rows = result["parameters"]
    close(rows["estimate"], list(truth.values()), 0.15)
    assert (rows["lo"] < rows["estimate"]).all()
    assert (rows["hi"] < 1.3 * rows["estimate"]).all()
    assert result["summary"]["p_value"][0] > 0.05
    assert result["summary"]["r_max"][0] == pytest.approx(4 if model == "thomas" else 2.2, rel=0.2)
    k = result["kfunction"]
    assert ((k["lo"] <= k["k"] * (1 + 1e-9)) & (k["k"] <= k["hi"] * (1 + 1e-9))).all()
    assert "The model fits" in result.said


def test_parameters_go_straight_into_simulate():
    options = dict(window=layer([box(100, 100, UTM)]), per="ha")
    source = connection("simulate", model="thomas", window=options["window"], seed=2, **THOMAS)
    first = run("fit", source, simulations=0, **options)
    assert estimates(first)["parent_intensity"] == pytest.approx(300, rel=0.15)
    assert "simulate thomas --per ha --parent-intensity" in first.said
    again = run("fit", connection("simulate", model="thomas", **estimates(first), **options), simulations=0, **options)
    close(again["parameters"]["estimate"], first["parameters"]["estimate"], 0.15)
    assert np.isnan(again["parameters"]["lo"]).all()


def test_a_fit_survives_shifting_scaling_reordering_and_reversing():
    points = clusters(40, 8, 2, 100, 100)
    wanted = run("fit", xy(points), window=PLOT, simulations=39)["parameters"]
    moved = run("fit", xy(points[::-1] * 10 + UTM), window=box(1000, 1000, UTM), simulations=39, threads=1)[
        "parameters"
    ]
    for field in ("estimate", "lo", "hi"):
        close(moved[field] * [100, 1, 0.1], wanted[field], 1e-4)
    x = clusters(40, 8, 0.2, 100, 100)[:, 0]
    forward, backward = (estimates(run("fit", table(distance=d), length=100, simulations=0)) for d in (x, 100 - x))
    close(list(backward.values()), list(forward.values()), 1e-4)


def test_clusters_that_fill_short_transects_are_seen():
    lines = table(id=range(400), metres=[10] * 400)
    place = dict(transects=lines, id_field="id", length_field="metres")
    events = run("simulate", "thomas", parent_intensity=0.1, cluster_size=6, sigma=0.3, **place)["points"]
    found = run("fit", table(id=events["transect"], distance=events["distance"]), simulations=0, **place)
    close(found["parameters"]["estimate"], [0.1, 6, 0.3], 0.15)


def test_two_scales_are_told_from_one():
    nested = run(
        "fit", connection("simulate", model="two-scale", length=800, **TWO_SCALES), length=800, model="two-scale"
    )
    assert nested["summary"]["p_scales"][0] == 0.005
    assert list(estimates(nested)) == list(TWO_SCALES)
    close(nested["parameters"]["estimate"], list(TWO_SCALES.values()), 0.4)

    source = connection("simulate", model="thomas", length=2000, **THOMAS)
    single = run("fit", source, length=2000, model="two-scale")
    assert single["summary"]["p_scales"][0] > 0.05
    assert single["summary"]["model"] == ["thomas"]
    assert list(estimates(single)) == list(THOMAS)


def test_a_wrong_model_is_said_not_to_fit():
    result = run("fit", connection("simulate", model="two-scale", length=800, **TWO_SCALES), length=800, quiet=True)
    assert "the model does not fit" in result.said
    assert result["summary"]["p_value"][0] <= 0.05


def test_no_parameters_are_made_up():
    random = run("fit", xy(scatter(300, 100, 100)), window=PLOT)
    assert "no clustering to fit" in random.said
    unit = scatter(3000, 1, 1)
    trend = run("fit", xy(np.c_[np.sqrt(unit[:, 0]), unit[:, 1]] * 100), window=PLOT, max_distance=10)
    assert "ran to a bound" in trend.said
    assert "--trend" in trend.said
    for result in (random, trend):
        assert result["parameters"]["name"] == []
        assert result["summary"]["model"] == [None]
        assert np.isnan(result["kfunction"]["fitted"]).all()


def test_repeats_are_left_out_and_rounding_is_allowed_for():
    points = scatter(300, 100, 100)
    doubled = run("fit", xy(np.r_[points, points[:100]]), window=PLOT)
    assert "100 repeats left out" in doubled.said
    assert doubled["summary"]["verdict"] == ["random"]
    rounded = run("fit", xy(np.round(clusters(200, 10, 1.5, 100, 100) * 2) / 2), window=PLOT)
    close(rounded["parameters"]["estimate"], [0.02, 10, 1.5], 0.25)
    assert rounded["summary"]["p_value"][0] > 0.05


def test_rounding_that_is_coarse_only_beside_the_clusters_keeps_its_repeats():
    x = np.round(clusters(80, 10, 1, 40_000, 40_000)[:, 0])
    along = run("fit", table(distance=x), length=40_000, simulations=0)
    points = np.round(clusters(40, 30, 0.8, 1000, 1000))
    mapped = run("fit", xy(points), window=box(1000, 1000), simulations=0)
    assert (along["summary"]["n"][0], mapped["summary"]["n"][0]) == (len(x), len(points))
    close([estimates(along)["sigma"], estimates(mapped)["sigma"]], [1, 0.8], 0.2)


def test_a_biased_fit_is_said_to_be():
    source = connection("simulate", model="thomas", window=PLOT, parent_intensity=0.003, cluster_size=15, sigma=2)
    assert "an estimated trend takes up part" in run("fit", source, window=PLOT, trend="auto", simulations=39).said


def test_bad_input_for_a_fit():
    assert "to 3 points" in refusal("fit", xy(scatter(3, 100, 100)), window=PLOT)
    assert "at least 39" in refusal("fit", NESTS, 2, simulations=19)
    assert "--covariates is for points in a window" in refusal("fit", NESTS, 2, length=9, covariates=ELEVATION)
    assert "--snap needs --transects" in refusal("fit", NESTS, 2, snap=3)
    assert "needs --group-size" in refusal("simulate", "two-scale", 2, length=9, **THOMAS)


def test_the_error_of_g_for_clusters():
    points = xy(clusters(60, 6, 2.5, 100, 100))
    plain, fitted = (run("pcf", points, window=PLOT, steps=8, variance=v) for v in ("exact", "cluster"))
    assert "--variance cluster gives a fair one" in plain.said
    close(fitted["pcf"]["sd_poisson"], plain["pcf"]["sd_poisson"])
    assert (fitted["pcf"]["sd_cluster"] > 2 * fitted["pcf"]["sd"]).all()
    even = run(
        "pcf",
        connection("simulate", model="matern-2", intensity=0.1, hard_core=2, window=PLOT),
        window=PLOT,
        steps=8,
        variance="cluster",
    )["pcf"]
    close(even["sd_cluster"], even["sd_poisson"], 0.2)
    assert "cannot be combined" in refusal("pcf", points, 2, variance="cluster", trend="auto")


def following(count, seed=1):
    """Points whose log intensity rises by 0.02 to the east, and falls by 0.01 to the north."""
    unit = scatter(count, 1, 1, seed)
    return np.c_[np.log1p(unit[:, 0] * np.expm1(2)) / 0.02, -np.log1p(unit[:, 1] * np.expm1(-1)) / 0.01] + UTM


def ramp(name, values):
    return grid(np.broadcast_to(values, (200, 200)), (UTM[0], 0.5, 0, UTM[1] + 100, 0, -0.5), name=f"{name}.tif")


CENTRES = np.arange(0.25, 100, 0.5)
SITE = dict(window=box(100, 100, UTM))


def test_coefficients_solve_the_likelihood_equations():
    points = following(1500)
    rasters = ramp("east", 1000 + CENTRES) + "," + ramp("north", CENTRES[::-1, None])
    options = dict(model="poisson", covariates=rasters, per="ha", max_distance=5, simulations=999)
    result = run("fit", layer(points), **options, **SITE)
    found = estimates(result)
    assert list(found) == ["intercept", "east", "north"]
    east, north = np.meshgrid(1000 + CENTRES, CENTRES)
    counts = np.exp(found["intercept"] + found["east"] * east + found["north"] * north) * 0.25 / 1e4
    at_points = np.floor((points - UTM) * 2) / 2 + 0.25
    close([counts.sum(), (counts * (east - 1000)).sum(), (counts * north).sum()], [1500, *at_points.sum(0)], 3e-4)
    rows = result["parameters"]
    close((rows["hi"] - rows["lo"])[1:], 2 * 1.96 / np.sqrt(1500) / at_points.std(0), 0.2)


def test_a_covariate_in_another_crs_and_resolution():
    points, east = layer(following(800)), ramp("east", CENTRES)
    gdal.Warp("degrees.tif", east, dstSRS="EPSG:4326", width=90, height=70, resampleAlg="bilinear", dstNodata=-1)
    own, other = (
        estimates(run("fit", points, model="poisson", covariates=c, simulations=0, **SITE))
        for c in (east, "degrees.tif")
    )
    assert other["degrees"] == pytest.approx(own["east"], rel=0.01)


@pytest.mark.parametrize("reweight", ["local", "global"])
def test_curves_allow_for_covariates(reweight):
    points = layer(following(3000))
    options = dict(max_distance=6, steps=3, bandwidth=1.5, simulations=39, **SITE)
    assert run("pcf", points, **options)["pcf"]["g"].min() > 1.25
    rasters = ramp("east", CENTRES) + "," + ramp("north", CENTRES[::-1, None])
    result = run("pcf", points, covariates=rasters, reweight=reweight, **options)
    close(result["pcf"]["g"], 1, 0.04)
    assert result["summary"]["verdict"] == ["random"]


def test_bad_covariates():
    points, east = layer(following(200)), ramp("east", CENTRES)

    def error(rasters, source=points):
        return refusal("fit", source, model="poisson", covariates=rasters, **SITE)

    assert "'flat.tif' is constant" in error(ramp("flat", 7.1))
    assert "'twice.tif' is constant over the window, or follows" in error(east + "," + ramp("twice", 5 - 2 * CENTRES))
    holed = ramp("holed", np.where(abs(CENTRES - 50) < 10, np.nan, CENTRES))
    assert "'holed.tif' is nodata under" in error(holed, layer(scatter(50, 25, 100) + UTM + (38, 0)))
    western = layer(scatter(50, 30, 100) + UTM)
    assert "no finite estimate" in error(ramp("forest", 1.0 * (CENTRES < 40)), western)
    assert "nodata over 20% of the window" in run("kfunction", western, covariates=holed, **SITE).said
    assert "cannot be combined" in refusal("pcf", points, 2, covariates=east, trend="auto")
