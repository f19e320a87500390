"""Animals per area from sightings along lines."""

import numpy as np
import pytest
from scipy import optimize, special, stats
from support import UTM, box, close, layer, line, project, refusal, run, table

STREAM = np.random.RandomState(1)
LENGTHS = np.round(STREAM.uniform(1, 3, 12), 2)
# The last line has no sighting.
LINES, OFFSETS = STREAM.randint(11, size=90), np.round(abs(STREAM.normal(0, 30, 90)), 1)
SIZES = STREAM.randint(1, 6, 90)


def flat(offsets=OFFSETS, effort="Effort (km)", distance="distance (m)", **more):
    lines = [*LINES, 11]
    columns = {name: [*values, ""] for name, values in {distance: offsets, **more}.items()}
    return table(**{"Sample.Label": lines, effort: LENGTHS[lines]}, **columns)


def density(source=None, **options):
    return run("abundance", source or flat(), detection="half-normal", **options)["summary"]["density"]


def test_the_summary_equals_the_formulas():
    n, width, metres = len(OFFSETS), OFFSETS.max(), 1000 * LENGTHS

    def half_width(sigma):
        return sigma * np.sqrt(np.pi / 2) * special.erf(width / sigma / np.sqrt(2))

    def growth(sigma):
        return 1 - width * np.exp(-((width / sigma) ** 2) / 2) / half_width(sigma)

    sigma = optimize.brentq(lambda one: ((OFFSETS / one) ** 2 - growth(one)).sum(), 10, 100)
    rates = np.bincount(LINES, minlength=12) / metres
    parts = np.array(
        [
            growth(sigma) ** 2 / (((OFFSETS / sigma) ** 2 - growth(sigma)) ** 2).sum(),
            12 / 11 * (metres**2 * (rates - n / metres.sum()) ** 2).sum() / n**2,
            SIZES.var(ddof=1) / n / SIZES.mean() ** 2,
        ]
    )
    freedom = parts.sum() ** 2 / (parts**2 / [n - 1, 11, n - 1]).sum()
    factor = np.exp(stats.t.ppf(0.975, freedom) * np.sqrt(np.log1p(parts.sum())))
    per_km2 = 1e6 * SIZES.sum() / (2 * half_width(sigma) * metres.sum())

    options = dict(weight_field="size", detection="half-normal", per="km", window=box(2000, 3000))
    result = run("abundance", flat(size=SIZES), **options)
    wanted = dict(n=n, n_lines=12, length=metres.sum(), p_detect=half_width(sigma) / width, cv=parts.sum() ** 0.5)
    wanted |= dict(density=per_km2, lo=per_km2 / factor, hi=per_km2 * factor, total=6 * per_km2)
    for field, value in wanted.items():
        close(result["summary"][field], [value], 1e-6)
    assert "1 empty row" in result.said and "warning" not in result.said

    bars = result["detection"]
    first = np.unique(bars["r_from"], return_index=True)[1]
    close(bars["n"][first], np.histogram(OFFSETS, [*bars["r_from"][first], width])[0])
    close(bars["expected"][first].sum(), n)
    close(bars["g"], np.exp(-((bars["offset"] / sigma) ** 2) / 2), 1e-5)


@pytest.mark.parametrize("code", [32632, 4326])
def test_mapped_sightings_give_what_their_table_does(code):
    starts = UTM + np.outer(np.arange(12), (0, 1000))
    ends = starts + np.outer(1000 * LENGTHS, (1, 0))
    lines = layer(
        [line(project(pair, 32632, code)) for pair in zip(starts, ends)], code, walk=range(12), passes=[2] * 12
    )
    points = project(starts[LINES] + np.c_[np.full(90, 500), OFFSETS * (-1) ** np.arange(90)], 32632, code)
    sightings = layer(points, code, distance=[7] * 90, offset_m=OFFSETS)
    close(density(sightings, transects=lines), density(), 2e-3)
    close(density(sightings, transects=lines, offset_field="offset_m", exposure_field="passes"), density() / 2, 2e-3)
    close(
        density(table(walk=LINES, x_m=OFFSETS), transects=lines, id_field="walk", offset_field="x_m"), density(), 2e-3
    )


def test_units_come_from_names_or_options_and_are_never_guessed_in_silence():
    bare = flat(effort="Effort", distance="distance")
    assert "--length-unit and --offset-unit" in refusal("abundance", bare)
    assert "with --offset-unit," in refusal("abundance", flat(distance="distance"))
    assert "with --length-unit," in refusal("abundance", flat(effort="Effort"))
    close(density(bare, length_unit="km", offset_unit="m"), density())
    close(density(flat(OFFSETS / 0.3048, distance="distance (ft)"), per="ha"), density(per="ha"), 1e-6)
    assert (
        "warning: offsets and lengths are taken to be in one unit"
        in run("abundance", flat(OFFSETS / 1000, distance="distance")).said
    )


def test_truncation_and_bands():
    result = run("abundance", flat(), truncate="5,50", result="summary,events")
    inside = (OFFSETS >= 5) & (OFFSETS <= 50)
    assert result["summary"]["n"] == inside.sum() and f"left out {(~inside).sum()} sightings outside" in result.said
    assert [status == "used" for status in result["events"]["status"]] == [*inside, False]
    edges = np.array([0, 10, 25, 50, 100])
    starts = edges[np.digitize(OFFSETS, edges) - 1]
    close(density(flat(starts), bands="10,25,50,100"), density(bands="0,10,25,50,100"))
    assert "--bands" in run("abundance", flat(starts)).said
    assert "cuts through a band" in refusal("abundance", flat(), 2, bands="10,25,50", truncate=30)
    assert "rising order" in refusal("abundance", flat(), 2, bands="10,5,50")


def test_untidy_offsets_are_counted():
    signed = run("abundance", flat(OFFSETS * (-1) ** np.arange(90)), detection="half-normal")
    assert "45 negative offsets" in signed.said and signed["summary"]["density"] == density()
    assert "looks like a code" in refusal("abundance", flat([-1, -1, *OFFSETS[2:]]))
    assert "left out 2 rows with a blank offset" in run("abundance", flat(["", "NA", *OFFSETS[2:]])).said
    heaped = run("abundance", flat(np.where(OFFSETS < 8, 0, OFFSETS) * (np.arange(90) > 15)))
    assert "offsets are 0" in heaped.said and heaped["summary"]["detection"] == ["half-normal"]
    assert "offsets are 0" not in run("abundance", flat(np.round(OFFSETS, -1))).said


def test_groups():
    assert "add --weight-field size" in run("abundance", flat(size=SIZES)).said
    blank = run("abundance", flat(size=["", *SIZES[1:]]), weight_field="size")
    assert blank["summary"]["n"] == 90 and "1 group with a blank size" in blank.said
    close(blank["summary"]["mean_size"], SIZES[1:].mean())
    assert "far from the line are larger" in run("abundance", flat(size=1 + OFFSETS // 20), weight_field="size").said


def test_thin_surveys_are_said_to_be():
    assert "5 sightings cannot show" in refusal("abundance", table(distance=OFFSETS[:5]), length=900, unit="m")
    said = run("abundance", table(distance=OFFSETS[:20]), length=900, unit="m").said
    assert "20 sightings are too few" in said and "one line cannot show" in said


def test_a_filter_keeps_the_effort_and_regions_are_not_pooled_in_silence():
    source = flat(**{"Region.Label": np.where(LINES < 5, "a", "b")})
    assert "2 regions are pooled" in run("abundance", source).said
    part = run("abundance", source, where="\"Region.Label\" = 'a'")
    assert part["summary"]["n_lines"] == 12 and "leaves 7 lines with no row" in part.said
    assert "used in two regions" in refusal("abundance", flat(**{"Region.Label": ["a", "b"] * 45}))


def test_a_poor_fit_is_said():
    result = run("abundance", flat(40 + OFFSETS), detection="half-normal")
    assert result["summary"]["p_value"] < 0.01 and "fits the offsets poorly" in result.said


def test_a_total_and_passes_need_no_layer():
    assert "as in --area 33.2ha" in run("abundance", flat(Area=[33.2] * 90)).said
    for area, square_metres in (("33.2ha", 332e3), ("2 km²", 2e6)):
        row = run("abundance", flat(), area=area, passes=4, detection="half-normal")["summary"]
        close(row["total"], density() / 4 * square_metres)
    assert "with its unit" in refusal("abundance", flat(), 2, area=32)
    assert "--offset-field" in refusal("abundance", flat(), 2, distance_field="distance")


def test_mapped_designs_that_bias_the_density():
    def lines(apart):
        return layer([line(UTM + [(0, y), (1000, y)]) for y in apart * np.arange(11)], walk=range(11))

    def sightings(apart, **fields):
        return layer(UTM + np.c_[np.full(90, 500), apart * LINES + OFFSETS * (-1) ** np.arange(90)], **fields)

    far = dict(transects=lines(1000))
    close(
        density(sightings(1000), window=layer([box(1000, 10_002, UTM - (0, 1))]), **far),
        density(sightings(1000), **far),
    )
    assert "so close" in run("abundance", sightings(40), transects=lines(40)).said
    assert "warning" not in run("abundance", sightings(40, walk=LINES), transects=lines(40), id_field="walk").said
    assert (
        "go to the nearest of the others" in run("abundance", sightings(1000), transects_where="walk < 5", **far).said
    )
    assert "sightings on 2 dates" in run("abundance", sightings(1000, date=["a", "b"] * 45), **far).said
