"""The guard of two promises: released names keep working, and what users stored keeps opening.

A recorded value changes only when it was wrong. The stored strings and files here are of format 1, and never change.
"""

import json

import pytest
from recording import RECORD, RUNS, interface, python_names, summarised
from support import ROOT

RECORDED = json.loads(RECORD.read_text())
# As a result's metadata has it, with every default spelt out.
STORED_CONNECTION = (
    "STIPPLE:kfunction input=tests/released/trees.csv where=kind=1 window=tests/released/plots.csv unit=m "
    "correction=ripley steps=256 lambda2=unbiased set_covariance=table other_where=kind=2 cross_null=labels seed=1 "
    "alpha=0.05"
)


@pytest.fixture(autouse=True)
def in_source_folder(in_scratch_folder, monkeypatch):
    monkeypatch.chdir(ROOT)


def check(source, run, layer="", without=()):
    found = summarised(source)
    wanted = {name: digest for name, digest in RECORDED[run].items() if name.startswith(layer) and name not in without}
    assert wanted
    assert set(wanted) <= set(found)
    for name, digest in wanted.items():
        if digest is not None:
            # The tolerance is that of a Float32 cell, and of sums that other instruction sets add in another order.
            assert found[name] == pytest.approx(digest, rel=1e-12 if "simulate" in run else 1e-6, abs=1e-15), name


def test_no_option_word_or_layer_is_gone():
    assert set(RECORDED["interface"]) - interface() == set()


def test_no_name_or_parameter_of_the_python_package_is_gone():
    assert set(RECORDED["python"]) - python_names() == set()


@pytest.mark.parametrize("run", RUNS, ids=lambda run: run.split()[0])
def test_results_are_as_recorded(run):
    check("STIPPLE:" + run, run)


def test_a_stored_connection_string():
    check(STORED_CONNECTION, next(run for run in RUNS if "other_where" in run))


def test_a_stored_raster_vrt():
    """It keeps the metadata that it was stored with, and that had no verdict, period or unit for a legend."""
    run = next(run for run in RUNS if "resolution=50" in run)
    check("tests/released/nests.vrt", run, without=["metadata VERDICT", "metadata STYLE_UNIT", "metadata PERIOD"])


def test_a_stored_vector_vrt():
    check("tests/released/joints.vrt", RUNS[0], "intensity")
