import contextlib
import io
import shutil
import sqlite3
import subprocess
import sys
import time
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from data import fields as f
from data.edits import changed
from data.examples import CASE_STUDY
from data.export.comparison import comparison
from data.loading import load
from data.workspaces import store as stores
from data.workspaces.scenarios import Scenario, differing_awards, differing_inputs, snapshot
from data.workspaces.store import Gone, Kind, Store, StoreError
from data.workspaces.work import Work
from data.workspaces.workspace import Workspace
from model.problem import Goal
from model.solve import solve
from tests.support import listing
from tests.support.app_server import ROOT
from tests.support.problems import roles

SAMPLES = ROOT / "tests" / "samples"


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "home" / "workspaces.sqlite")


def fresh(store, owner=""):
    dataset = CASE_STUDY.dataset()
    return Workspace(store, Work("Case study", True, dataset, dataset.tables), owner)


def edit(space, change):
    space.put(space.work.after(change), "an edit")
    return space.sync()


def first_price(price):
    return lambda tables: tables.with_rows(
        f.OFFERS, [changed(tables[f.OFFERS][0], {f.PRICE: price}), *tables[f.OFFERS][1:]]
    )


def carbon_price(price):
    return lambda tables: tables.with_setting(f.CARBON_PRICE, price)


def price_in(space):
    return space.work.draft[f.OFFERS][0].get(f.PRICE)


def test_looking_stores_nothing(store):
    fresh(store).sync()
    assert store.recent(None) == [] and not store.path.parent.exists()
    with pytest.raises(Gone):
        Workspace.open(store, "0" * 32)


def test_an_edit_that_does_not_validate_is_kept_beside_the_last_good_data(store):
    space = fresh(store)
    edit(space, first_price(-1.0))
    again = Workspace.open(store, space.id)
    assert price_in(again) == -1 and "cannot be negative" in again.work.issues[0].problem
    assert again.work.dataset.problem == CASE_STUDY.dataset().problem


def test_undo_and_redo_across_visits_within_a_bounded_history(store, monkeypatch):
    monkeypatch.setattr(stores, "STEPS_KEPT", 2)
    space = fresh(store)
    for price in (1.0, 2.0, 3.0, 4.0):
        edit(space, first_price(price))
    seen = []
    for back in (True, True, True, False):
        space = Workspace.open(store, space.id)
        space.step(back=back)
        seen.append(price_in(space))
    assert seen == [3, 2, 2, 3]
    edit(space, first_price(9.0))
    assert space.overview.states[Kind.UNDONE] == []


def two_visitors(store):
    one = fresh(store)
    edit(one, carbon_price(10.0))
    return one, Workspace.open(store, one.id)


def test_edits_to_different_tables_are_both_kept(store):
    one, other = two_visitors(store)
    edit(one, first_price(7000.0))
    assert edit(other, carbon_price(50.0)) and one.sync()
    assert (price_in(one), one.work.dataset.problem.carbon.price_per_t) == (7000, 50)


def test_the_later_of_two_clashing_edits_is_set_aside_and_can_be_used(store):
    one, other = two_visitors(store)
    edit(one, first_price(7000.0))
    edit(other, first_price(9000.0))
    later = Workspace.open(store, one.id)
    assert price_in(later) == price_in(other) == 7000
    later.use_set_aside(later.overview.states[Kind.SET_ASIDE][0].id)
    assert price_in(later) == 9000
    later.step(back=True)
    assert (price_in(later), later.overview.states[Kind.SET_ASIDE]) == (7000, [])


def test_using_a_set_aside_edit_keeps_every_other_change(store):
    one, other = two_visitors(store)
    edit(one, carbon_price(20.0))
    edit(other, lambda tables: tables.with_setting(f.BACKUPS, 0.0))
    edit(other, first_price(7000.0))
    assert other.use_set_aside(other.overview.states[Kind.SET_ASIDE][0].id)
    problem = Workspace.open(store, one.id).work.dataset.problem
    assert (problem.sourcing.backups, problem.carbon.price_per_t, price_in(other)) == (0, 20, 7000)


def test_a_set_aside_edit_of_other_data_says_that_it_replaces_them_all(store):
    one, other = two_visitors(store)
    edit(one, carbon_price(20.0))
    other.put(replace(other.work, source="Other bids"), "the upload")
    other.sync()
    assert not other.use_set_aside(other.overview.states[Kind.SET_ASIDE][0].id)
    assert (other.work.source, other.work.dataset.problem.carbon.price_per_t) == ("Other bids", 10)


def test_undo_says_when_a_change_from_elsewhere_came_first(store):
    one, other = two_visitors(store)
    edit(one, carbon_price(20.0))
    assert (other.step(back=True), other.work.dataset.problem.carbon.price_per_t) == (False, 20)
    assert (other.step(back=True), other.work.dataset.problem.carbon.price_per_t) == (True, 10)


def test_only_ones_own_workspaces_are_listed_and_names_stay_text(store):
    mine, theirs = fresh(store, "a@example.test"), fresh(store, "b@example.test")
    mine.rename("x'); DROP TABLE states; --")
    edit(theirs, carbon_price(1.0))
    assert [name for _, name, _ in store.recent("a@example.test")] == ["x'); DROP TABLE states; --"]
    assert [name for _, name, _ in store.recent(None)] == ["Case study", "x'); DROP TABLE states; --"]
    with pytest.raises(Gone):
        store.read(mine.id, theirs.overview.version)


def test_deleting_leaves_nothing_on_the_disk(store):
    space = fresh(store)
    space.rename("Secret award")
    rows = store.read(space.id, store.overview(space.id).version).parts["Offers"].rows[:60]
    assert b"Secret award" in store.path.read_bytes() and rows in store.path.read_bytes()
    space.delete()
    left = b"".join(file.read_bytes() for file in store.path.parent.iterdir())
    assert b"Secret award" not in left and rows not in left
    with pytest.raises(Gone):
        edit(space, carbon_price(1.0))


@pytest.mark.parametrize(
    ("pragma", "reason"), [("max_page_count = 1", "disk is full"), ("query_only = ON", "readonly")]
)
def test_a_full_or_read_only_disk_keeps_the_edit_until_it_can_be_saved(store, monkeypatch, pragma, reason):
    space, connect = fresh(store), Store._connect
    edit(space, carbon_price(1.0))

    def restricted(self):
        db = connect(self)
        db.execute(f"PRAGMA {pragma}")
        return db

    with monkeypatch.context() as patch, pytest.raises(StoreError, match=reason):
        patch.setattr(Store, "_connect", restricted)
        space.put(space.work.after(first_price(5.0)), "a long label " * 2000)
        space.sync()
    assert space.unsaved and price_in(Workspace.open(store, space.id)) == 8045
    space.sync()
    assert price_in(Workspace.open(store, space.id)) == 5


def test_a_newer_format_is_refused_and_left_alone(store):
    space = fresh(store)
    edit(space, carbon_price(1.0))
    with contextlib.closing(sqlite3.connect(store.path)) as db:
        db.execute(f"PRAGMA user_version = {stores.FORMAT + 1}")
    before = store.path.read_bytes()
    for action in (lambda: Workspace.open(store, space.id), lambda: edit(fresh(store), carbon_price(2.0))):
        with pytest.raises(StoreError, match="from a newer Second Source"):
            action()
    assert store.path.read_bytes() == before


SAVER = """
import itertools, pathlib, sys
from tests.data.test_workspaces import Store, Workspace, edit, first_price
space = Workspace.open(Store(pathlib.Path(sys.argv[1])), sys.argv[2])
for price in itertools.islice(itertools.count(float(sys.argv[3])), 100_000):
    edit(space, first_price(price))
    print(price, flush=True)
"""


@pytest.mark.slow
def test_a_process_killed_in_the_middle_of_saves_loses_none_that_it_acknowledged(store):
    space = fresh(store)
    edit(space, first_price(0.0))
    for attempt in range(1, 6):
        command = [sys.executable, "-c", SAVER, store.path, space.id, str(attempt * 1e6)]
        with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as saver:
            lines = [saver.stdout.readline() for _ in range(5)]
            journal, deadline = store.path.with_name("workspaces.sqlite-journal"), time.monotonic() + 10
            while not journal.exists() and time.monotonic() < deadline:  # it exists only during a save
                pass
            saver.kill()
            acknowledged = [float(line) for line in lines + saver.stdout.readlines()]
        again = Workspace.open(store, space.id)
        kept = {again.read(step.id).draft[f.OFFERS][0].get(f.PRICE) for step in again.overview.states[Kind.STEP]}
        assert set(acknowledged[-50:]) <= kept and price_in(again) - acknowledged[-1] in (0, 1)
        with contextlib.closing(sqlite3.connect(store.path)) as db:
            assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_scenario_keeps_its_figures_and_shows_what_differs(store):
    def now():
        problem = space.work.dataset.problem
        return Scenario(snapshot(problem, solve(problem).best), space.work.dataset.tables)

    space = fresh(store)
    space.save_scenario("Before", now().figures)
    edit(space, first_price(20_000.0))
    before = space.scenario(space.overview.states[Kind.SCENARIO][0].id)
    others = 36.49 * 7632 + 550 + 2.81 * 562 + 550
    assert before.figures["cost"]["purchase"] + before.figures["cost"]["fixed"] == pytest.approx(
        53.8 * 8045 + 900 + others
    )
    assert before.figures["goals"]["cost"] == pytest.approx(sum(before.figures["cost"].values()))
    assert differing_awards([before, now()]) == [["FP1", "S01 (53.8 t); backup S04", "S02 (53.8 t); backup S04"]]
    assert list(differing_inputs([before.tables, now().tables])) == [
        ["Offers", "FP1, S01", "Price (per t)", "8045", "20000"]
    ]
    book = load_workbook(io.BytesIO(comparison({"=Before": before, "Now": now()})))
    assert [row[1:] for row in book["Figures"].values if row[0] == "Cost (USD)"] == [
        pytest.approx((before.figures["goals"]["cost"], now().figures["goals"]["cost"]))
    ]
    assert (book["Inputs that differ"]["D1"].value, book["Inputs that differ"]["D1"].data_type) == ("=Before", "s")


def assert_is_the_sample_award(dataset):
    """The case study, with one of everything that format 1 can hold. The samples must never be written again."""
    problem = dataset.problem
    assert [rule.name for rule in problem.rules] == ["Not S03"]
    assert problem.portfolio.supplier["S11"].risk_score == pytest.approx(3 * (3 - 2 * 0.75 / 6))
    assert dict(problem.portfolio.family["FP1"].offer("S01").breaks[0].by_mode) == pytest.approx(
        {"Sea": 10_000 * 3.41 * 0.0123, "Truck": 140 * 3.24 * 0.033}
    )
    assert (problem.levels[0], problem.carbon.price_per_t, problem.portfolio.offer_count) == (
        (Goal.LEAD_TIME,),
        8.85,
        11,
    )
    assert roles(solve(problem).best.plan) == listing.referee(problem).best[0] == "S02/S04, S06/S08, S10/S09"


def test_the_version_1_store_opens_whole(store):
    store.path.parent.mkdir()
    shutil.copy(SAMPLES / "store-v1.sqlite", store.path)
    ((link, name, _),) = store.recent("buyer@example.test")
    space = Workspace.open(store, link)
    assert (name, price_in(space), len(space.work.issues)) == ("Sample award", -1, 1)
    assert_is_the_sample_award(space.work.dataset)
    assert {kind: len(states) for kind, states in space.overview.states.items()} == {
        "step": 3,
        "undone": 1,
        "set aside": 1,
        "scenario": 1,
    }
    assert space.scenario(space.overview.states[Kind.SCENARIO][0].id).figures["goals"]["cost"] == pytest.approx(
        761_246.95
    )
    space.step(back=True)
    assert price_in(space) == 8045


def test_the_version_1_workbook_opens_whole():
    upload = load((SAMPLES / "workbook-v1.xlsx").read_bytes(), "workbook-v1.xlsx")
    assert upload.notes == ()
    assert_is_the_sample_award(upload.accepted())
