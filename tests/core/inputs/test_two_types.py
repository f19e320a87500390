"""No event is both a case and a control, and none goes missing between two filters."""

import numpy as np
import pytest
from support import UTM, box, close, layer, line, project, refusal, run, scatter, table

PEOPLE = scatter(400, 1000, 1000) + UTM
IS_ILL = np.arange(400) % 5 == 0
ROAD = "SRID=32632;" + line([UTM + (0, 500), UTM + (1000, 500)])
PLACES = {
    "kfunction": dict(window=box(1000, 1000, UTM)),
    "network": dict(network=ROAD, bandwidth=99, result="kfunction,summary"),
}


@pytest.mark.parametrize("analysis", PLACES)
def test_cases_among_their_controls_count_once(analysis):
    cases, options = layer(PEOPLE[IS_ILL]), PLACES[analysis]
    wanted = run(analysis, cases, other=layer(PEOPLE[~IS_ILL]), **options)
    assert "twice" not in wanted.said
    everyone = layer(PEOPLE, ill=1 * IS_ILL)
    for got in (
        run(analysis, cases, other=everyone, **options),
        run(analysis, cases, other=layer(project(PEOPLE, 32632, 4326).round(11), 4326), **options),
        run(analysis, everyone, where="ill = 1", other="./" + everyone, **options),
    ):
        assert "the second type holds 80 events of the first" in got.said and got["summary"]["n_other"] == [320]
        close(got["kfunction"]["k"], wanted["kfunction"]["k"], 1e-6)
    assert "both types hold 40 of" in refusal(analysis, everyone, where="ill = 1", other_where="fid > 200", **options)


def test_people_who_only_share_a_place_all_count():
    options = PLACES["kfunction"]
    for step in (20, 100):
        rounded = (PEOPLE / step).round() * step
        result = run("kfunction", layer(rounded[IS_ILL]), other=layer(rounded[~IS_ILL]), **options)
        assert result["summary"]["n_other"] == [320] and "twice" not in result.said
    counted = run(
        "kfunction", layer(PEOPLE, n=[2] * 400), other=layer(PEOPLE, n=[90] * 400), weight_field="n", **options
    )
    assert counted["summary"]["n_other"] == [400] and "twice" not in counted.said
    households = np.r_[PEOPLE, PEOPLE[:200]]
    unsure = run("kfunction", layer(PEOPLE[IS_ILL]), other=layer(households), **options)
    assert unsure["summary"]["n_other"] == [600] and "if they are the same events" in unsure.said


def test_cases_that_may_be_among_their_controls_get_a_warning():
    strangers = scatter(50, 1000, 1000, 2) + UTM
    for cases, words in ((PEOPLE[IS_ILL].round(), "almost on"), (np.r_[PEOPLE[:30], strangers], "30 of the first")):
        result = run("kfunction", layer(cases), other=layer(PEOPLE), quiet=True, **PLACES["kfunction"])
        assert words in result.said and result["summary"]["n_other"] == [400]


@pytest.mark.parametrize("analysis", PLACES)
def test_rows_of_neither_type_are_counted(analysis):
    source = table(x=PEOPLE[:60, 0], y=PEOPLE[:60, 1], status=[1] * 20 + [0] * 33 + [9] * 4 + [""] * 3)
    options = dict(where="status = 1", **PLACES[analysis])
    assert (
        "7 rows that neither --where nor --other-where"
        in run(analysis, source, other_where="status = 0", **options).said
    )
    assert "7 rows" in run(analysis, source, other="./" + source, other_where="status = 0", **options).said
    assert "neither" not in run(analysis, source, other_where="status <> 1 OR status IS NULL", **options).said
