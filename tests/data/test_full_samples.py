"""A workbook, a store and a feedback workbook that fill every column between them. All data are synthetic.

The samples must never be written again. A new column needs a further sample, with its tables as `tables-*.json`.
"""

import json
import shutil

import pytest

from data import fields as f
from data.loading import File, load, open_files
from data.reading.blocks import Choices
from data.rounds import returned
from data.workspaces.scenarios import goal_values
from data.workspaces.store import Kind, Store
from data.workspaces.workspace import Workspace
from model.problem import Goal
from model.solve import solve
from tests.support.app_server import ROOT

SAMPLES = ROOT / "tests" / "samples"
TABLES = json.loads((SAMPLES / "tables-v2-full.json").read_text("utf-8"))
# Oak gets both: 12 pumps, for it sells them in fours, at 100 less 20%; and 400 kg of hose at 2.
PUMPS, HOSE = 12 * 80, 400 * 2
DUTY, REBATE = 0.10 * PUMPS + 0.05 * HOSE, 0.05 * (PUMPS + HOSE - 1000)
FREIGHT, PAID_ONCE = 12 * 2 + 15, 7 + 40 + 25
SPEND = PUMPS + HOSE + DUTY - REBATE + FREIGHT + PAID_ONCE


def contents(tables):
    return {table.name: [row.values for row in tables[table]] for table in f.TABLES}


def assert_is_whole(dataset):
    assert contents(dataset.tables) == TABLES
    result = solve(dataset.problem)
    assert (result.best.figures.spent, result.current.figures.spent) == pytest.approx((SPEND, 10 * 130 + 400 * 3))


@pytest.fixture
def space(tmp_path):
    store = Store(tmp_path / "workspaces.sqlite")
    shutil.copy(SAMPLES / "store-v2-full.sqlite", store.path)
    return Workspace.open(store, store.recent("buyer@example.test")[0][0])


@pytest.mark.parametrize("table", f.TABLES, ids=lambda table: table.name)
def test_every_column_is_filled_in_some_sample(table):
    samples = (json.loads(path.read_text("utf-8")) for path in SAMPLES.glob("tables-*.json"))
    filled = {key for tables in samples for row in tables.get(table.name, ()) for key in row}
    assert {field.id for field in table.fields} <= filled


def test_the_workbook_opens_whole():
    upload = load((SAMPLES / "workbook-v2-full.xlsx").read_bytes(), "tender.xlsx")
    assert (upload.questions, upload.notes) == ([], ())
    assert_is_whole(upload.accepted())


def test_a_workspace_in_the_middle_of_a_round_opens_whole(space):
    work = space.work
    assert (space.name, work.waiting.name, work.waiting_is_round) == ("Full sample", "late.csv", True)
    assert [row.values for row in work.kept(f.OFFERS)] == TABLES["Offers"]
    assert [row.get(f.PRICE) for row in work.draft[f.OFFERS]] == [100, 150, 2, 1.5, 5]
    assert_is_whole(work.intake.upload.accepted())
    space.step(back=True)
    assert_is_whole(space.work.dataset)


def test_its_scenario_keeps_its_figures_and_can_be_restored(space):
    (listed,) = space.overview.states[Kind.SCENARIO]
    values = {goal.value: value for goal, value in goal_values(space.scenario(listed.id).figures).items()}
    assert (values[Goal.COST], values[Goal.LEAD_TIME], values["Quality"]) == pytest.approx((SPEND, 10, 90))
    space.restore(listed.id, "restoring")
    assert_is_whole(space.work.dataset)


def test_a_feedback_workbook_that_was_sent_out_still_finds_its_bid():
    dataset = load((SAMPLES / "workbook-v2-full.xlsx").read_bytes(), "tender.xlsx").accepted()
    sheets = open_files([File("elm.xlsx", (SAMPLES / "feedback-v1.xlsx").read_bytes())], Choices())
    tables = returned.with_terms(dataset.tables, dataset, returned.new_terms(sheets, dataset))
    assert [row.get(f.PRICE) for row in tables[f.OFFERS]] == [100, 150, 2, 1.5, 5]
