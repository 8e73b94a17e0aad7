import json
import os
import subprocess
import sys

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
        "unit": "t",
        "primaries": [
            {
                "supplier": "S02",
                "quantity": 53.8,
                "amount": 53.8,
                "price": 10814,
                "spend": pytest.approx(53.8 * 10814 + 550),
            }
        ],
        "backups": ["S04"],
        "emissions_kg_per_t": pytest.approx(17.638),
    }
    assert set(result["current"]) == {"goals", "cost", "cost_detail", "spend", "families"}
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
        "Buy FP1 from S02, FP2 from S06 and FP3 from S10. Against today, cost falls 26%"
    )
    book = load_workbook(tmp_path / "out.xlsx")
    assert ("FP1", "S02", 53.8) in [row[:3] for row in book["Result awards"].values]
    assert [row[-1] for row in book["Result summary"].values if row[0] == "Cost"] == [pytest.approx(880_490.13)]
    assert [row[1] for row in book["Result costs"].values if row[0] == "Purchase"] == [
        pytest.approx(53.8 * 10814 + 36.49 * 7632 + 2.81 * 562)
    ]
    assert run("solve", tmp_path / "out.xlsx", "--report", tmp_path / "out.xlsx")[0] == 2


def test_the_template_never_overwrites_a_file(run, tmp_path):
    assert run("template", tmp_path / "t.xlsx")[0] == 0
    assert "Offers" in load_workbook(tmp_path / "t.xlsx").sheetnames
    assert run("template", tmp_path / "t.xlsx")[0] == 2


def test_questions_are_listed_and_answered_across_several_files(run, tmp_path):
    quotes, demand = tmp_path / "quotes.csv", tmp_path / "demand.csv"
    quotes.write_text("sku,vendor,price,currency,pack\nPen,Oak,1,USD,1\nPen,Elm,9,EUR,12\nInk,Elm,,EUR,1\n")
    demand.write_text("sku,qty (kg)\nPen,600\nInk,5\n")
    status, out, err = run("solve", quotes, demand, "--json")
    rate, pack = json.loads(out)["questions"]
    assert (status, rate["id"], rate["options"], rate["assumed"]) == (2, "rate-EUR", [], None)
    assert (pack["id"], pack["assumed"], pack["options"][0]) == (
        "pack-size-E",
        "per-pack",
        {"id": "per-pack", "text": "The price is for a pack, and the quantity is in pieces"},
    )
    assert "--answer rate-EUR=" in err

    status, out, _ = run("solve", quotes, demand, "--json", "--answer", "rate-EUR=1.2")
    result = json.loads(out)
    assert (status, [question["id"] for question in result["questions"]]) == (0, ["pack-size-E"])
    assert result["families"][0]["unit"] == "kg"
    assert result["families"][0]["primaries"] == [
        {"supplier": "Elm", "quantity": 0.6, "amount": 600, "price": 0.9, "spend": 540}
    ]
    assert result["unawarded"] == [{"family": "Ink", "reason": "Your data has no usable offer for Ink."}]
    assert result["set_aside"][0] == {"where": "quotes!C4", "reason": "There is no bid."}
    _, out, err = run("solve", quotes, demand, "--answer", "rate-EUR=1.2", "--answer", "rate-GBP=1.3")
    assert "The plan rests on these assumptions" in out
    assert "No question “rate-GBP” came up" in err and "“rate-EUR” came up" not in err


@pytest.mark.parametrize("flags", [[], ["--json"]])
@pytest.mark.parametrize("closed", ["stdout", "stderr"])
def test_a_closed_pipe_is_quiet(tmp_path, closed, flags):
    (tmp_path / "bids.csv").write_bytes(text_file(CLEAN))
    reader, writer = os.pipe()
    os.close(reader)
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writer}
    done = subprocess.run([sys.executable, cli.__file__, "solve", tmp_path / "bids.csv", *flags], text=True, **streams)
    os.close(writer)
    assert done.returncode == 141
    assert [line for line in (done.stderr or "").splitlines() if not line.startswith("warning: ")] == []


def test_a_fault_has_its_own_status_and_its_trace_holds_no_data(run, monkeypatch):
    def broken(problem):
        try:
            {}[problem.portfolio.bidders[0]]
        except KeyError as error:
            raise ValueError(problem.portfolio.bidders[0]) from error

    monkeypatch.setattr("model.solve.solve", broken)
    status, out, err = run(rows=CLEAN)
    trace = err[err.index("Traceback") :]
    assert (status, out) == (3, "")
    assert "KeyError" in trace and "ValueError" in trace and "in broken" in trace and "Acme" not in trace
