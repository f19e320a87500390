"""A quick, seeded part of the validation page."""

import re
import sys

import numpy as np
import pytest
from support import ROOT, close

sys.path.append(str(ROOT / "tests/validation"))
import diggle  # noqa: E402
import line_trials  # noqa: E402
import models  # noqa: E402
import network_trials  # noqa: E402
import plane_trials  # noqa: E402
import recovery_trials  # noqa: E402
import scan_trials  # noqa: E402
import scanline_trials  # noqa: E402
import stoyan  # noqa: E402
import survey_trials  # noqa: E402
import time_trials  # noqa: E402
import type_trials  # noqa: E402
from trials import over_seeds, spread  # noqa: E402


@pytest.mark.parametrize("sigma, rho, length", [(0.025, 20, 5), (0.05, 20, 1), (0.1, 40, 2.5)])
def test_diggles_table_1(sigma, rho, length):
    _, _, difference, error = diggle.cell(sigma, rho, length, 100)
    assert abs(difference) < 3 * error


def test_diggles_standard_deviation_of_k():
    k = over_seeds(diggle.k_at_five, 400)
    sd, error = spread(k[:, 0])
    assert abs(k[0, 1] - 0.24) < 0.006
    assert abs(sd - k[0, 1]) < 3 * error


def test_stoyans_table_2():
    sd, error, exact, paper = stoyan.poisson_row((10, 10), 2, 1, 0.158, "g", 400)
    assert abs(sd - exact["sd_poisson"][0]) < 3 * error
    close(paper["sd_poisson"], 0.075, 0.01)


def test_intervals_hold_known_parameters():
    found = over_seeds(models.recovery, 20, *models.CASES["Thomas, 15 clusters on a line"])
    assert np.nanmean(found[:, 4:]) > 0.85
    assert np.sum(found[:, 0] <= 0.05) <= 3


def test_the_error_of_g_for_clusters():
    errors = over_seeds(models.errors_of_g, 40)
    close(np.median(errors[:, 2], axis=0), stoyan.curves_of("Cluster", "ohser", 300).std(0), 0.25)


@pytest.mark.parametrize(
    "trials, name, kind",
    [
        (scanline_trials, "150, with apertures and gaps", "narrow"),
        (scan_trials, "`hotspots` and `risk`, 100 cases and 300 controls", "narrow"),
        (scan_trials, "The same, 150 and 600 in towns in empty country", "narrow"),
        (scan_trials, "`marks`, 30 points", "narrow"),
        (plane_trials, "`nearest`, 20 points", "narrow"),
    ],
    ids=["scanline", "hotspots", "towns", "marks", "nearest"],
)
def test_levels_and_power_of_the_other_tests(trials, name, kind):
    assert np.nansum(over_seeds(trials.trial, 40, "null", trials.DESIGNS[name]), axis=0).max() <= 6
    assert np.nansum(over_seeds(trials.trial, 10, kind, trials.DESIGNS[name]), axis=0).max() >= 6


@pytest.mark.parametrize("name", [name for name in recovery_trials.DESIGNS if re.search(r"beside \d", name)])
def test_a_weak_hotspot_is_found_beside_a_strong_one(name):
    found, held, _, apart, _ = np.nanmean(over_seeds(recovery_trials.trial, 12, recovery_trials.DESIGNS[name]), axis=0)
    assert found > 0.8 and held > 0.8 and apart < 0.3


def test_the_top_sites_by_empirical_bayes_stay_on_top():
    by_count, by_estimate, _, excess_by_count, _, excess_by_rank, _ = over_seeds(
        network_trials.second_period, 40, 3, 0.1
    ).mean(0)
    assert by_estimate > by_count and excess_by_rank > excess_by_count - 1
    assert over_seeds(network_trials.second_period, 40, 3, 0)[:, -1].sum() <= 5


@pytest.mark.parametrize("name", ["1,000 cells of up to 25 types, most of them rare", "Groups of 6 and 6 subjects"])
def test_the_level_among_many_types(name):
    assert over_seeds(type_trials.trial, 40, True, name).sum() <= 6


def test_the_power_between_groups():
    assert over_seeds(type_trials.trial, 10, False, "Groups of 6 and 6 subjects").sum() >= 6


@pytest.mark.parametrize("analysis", ["outbreaks", "spacetime"])
def test_level_and_power_in_time(analysis):
    assert over_seeds(time_trials.trial, 40, True, "Those, at 60 repeated addresses", analysis).sum() <= 6
    assert over_seeds(time_trials.trial, 10, False, "Seasons and a weekly rhythm", analysis).sum() >= 5


def test_the_density_of_clustered_animals_and_its_interval():
    density, lo, hi, _ = over_seeds(survey_trials.survey_trial, 100, "Clustered animals").T
    assert abs(density.mean() - 1) < 0.08 and ((lo < 1) & (hi > 1)).sum() >= 85


def test_sets_are_found_only_where_there_are_some():
    right, error, spacing = over_seeds(survey_trials.hole_trial, 20, "Three sets").T
    assert right.all() and error.mean() < 2 and abs(spacing.mean() - 1) < 0.08
    assert over_seeds(survey_trials.hole_trial, 40, "No set among 30 joints")[:, 0].sum() >= 35


def test_the_hard_core_estimate_is_unbiased():
    g = stoyan.curves_of("Hard core", "translation", 200)[:, 1:]
    assert abs(g.mean(0) - stoyan.true_g("Hard core", np.arange(2, 17) / 4)).max() < 0.02


@pytest.mark.parametrize(
    "trials, name",
    [
        (line_trials, "The same, with group sizes and gaps"),
        (plane_trials, "`kfunction`, 500 rounded to half their spacing"),
        (network_trials, "20 events on 2 km of streets"),
    ],
    ids=["line", "plane", "network"],
)
def test_levels_and_power(trials, name):
    assert over_seeds(trials.trial, 60, "null", trials.DESIGNS[name]).sum(0).max() <= 7
    kind = "narrow" if trials is network_trials else "broad"
    assert over_seeds(trials.trial, 12, kind, trials.DESIGNS[name])[:, -2:].sum(0).min() >= 6
