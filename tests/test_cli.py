import json

import pytest
from openpyxl import load_workbook

import cli
from data.examples import FOLDER
from tests.support.sheets import CLEAN, text_file, with_column

CASE = FOLDER / "case-study-as-published.xlsx"


@pytest.fixture
def run(capsys, tmp_path):
    def call(*arguments, rows=None):
        if rows:
            (tmp_path / "bids.csv").write_bytes(text_file(rows))
            arguments = ("solve", tmp_path / "bids.csv", *arguments)
        return cli.main(list(map(str, arguments))), *capsys.readouterr()

    return call


def test_json_follows_the_contract(run):
    status, out, _ = run("solve", CASE, "--json")
    result = json.loads(out)
    assert (status, result["format"], result["status"], result["gap"], result["conflicts"], result["risk"]) == (
        0,
        1,
        "optimal",
        0,
        [],
        None,
    )
    assert result["goals"]["risk"] == pytest.approx(
        {"priority": 3, "ideal": 296.36, "target": 326.0, "value": 367.24, "met": False}, abs=0.01
    )
    assert result["families"][0] == {
        "family": "FP1",
        "primaries": [{"supplier": "S02", "quantity": 53.8}],
        "backups": ["S04"],
        "emissions_kg_per_t": pytest.approx(17.638),
    }
    assert set(result["current"]) == {"goals", "cost", "families"}
    for plan in (result, result["current"]):
        assert list(plan["cost"]) == ["purchase", "fixed", "transport", "carbon", "backup"]
        assert sum(plan["cost"].values()) == pytest.approx(plan["goals"]["cost"]["value"])
    assert run("solve", CASE, "--json")[1] == out


def test_a_goal_without_data_has_no_numbers_and_families_keep_their_order(run):
    _, out, err = run("--json", rows=CLEAN)
    result = json.loads(out)
    assert set(result["goals"]["risk"].values()) == {None} and result["current"] is None
    assert [family["family"] for family in result["families"]] == ["Steel", "Resin"]
    assert result["warnings"] and all(f"warning: {warning}" in err for warning in result["warnings"])


def test_no_plan_exits_with_1(run):
    status, out, err = run("--json", rows=with_column("Capacity", 60, 60, 20, 20))
    result = json.loads(out)
    assert (status, result["status"], result["families"]) == (1, "infeasible", [])
    assert result["conflicts"][0] in err


def test_bad_input_exits_with_2(run, tmp_path):
    rows = with_column((3, "Price"), "1,234", 1, 2, 3)
    status, out, err = run(rows=rows)
    assert (status, out) == (2, "") and "cell D2" in err
    assert run("--decimal", "point", rows=rows)[0] == 0
    assert run("solve", tmp_path / "missing.xlsx")[0] == 2


def test_the_report_has_the_plan_the_goals_and_the_cost_parts(run, tmp_path):
    status, out, _ = run("solve", CASE, "--report", tmp_path / "out.xlsx")
    assert status == 0 and out.startswith(
        "Buy FP1 from S02, FP2 from S06 and FP3 from S10. Against today, cost falls 25%"
    )
    book = load_workbook(tmp_path / "out.xlsx")
    assert ("FP1", "S02", 53.8) in [row[:3] for row in book["Result awards"].values]
    assert [row[3] for row in book["Result summary"].values if row[0] == "Cost"] == [pytest.approx(880_490.13)]
    assert [row[1] for row in book["Result costs"].values if row[0] == "Purchase"] == [
        pytest.approx(53.8 * 10814 + 36.49 * 7632 + 2.81 * 562)
    ]
    assert run("solve", tmp_path / "out.xlsx", "--report", tmp_path / "out.xlsx")[0] == 2


def test_the_template_never_overwrites_a_file(run, tmp_path):
    assert run("template", tmp_path / "t.xlsx")[0] == 0
    assert "Offers" in load_workbook(tmp_path / "t.xlsx").sheetnames
    assert run("template", tmp_path / "t.xlsx")[0] == 2
