"""The constraint that docs/architecture.md adds, run as it stands there."""

import re
import textwrap
from types import SimpleNamespace

import pytest

from model.features import orders
from model.problem import Supplier
from model.solve import solve
from model.stage import SolveError
from model.verify import check
from tests.support import problems
from tests.support.app_server import ROOT
from tests.support.problems import family, offer, problem
from wording import breaches

STATEMENT, CHECK = re.findall(r"```python\n(.*?) *```", (ROOT / "docs" / "architecture.md").read_text("utf-8"), re.S)
CASE = problem(
    family("F", 100, offer("A", 10, capacity_t=60), offer("B", 20), offer("C", 25)),
    primaries=2,
    suppliers=[Supplier("A", country="MX"), Supplier("B", country="MX"), Supplier("C", country="US")],
)


def defined_in(module, source, **more):
    found = {}
    exec(textwrap.dedent(source), vars(module) | more, found)
    return found.popitem()[1]


@pytest.fixture
def checked(monkeypatch):
    function = defined_in(check, CHECK, Fault=SimpleNamespace(SAME_COUNTRY="same country"))
    monkeypatch.setattr(check, "ORDER_CHECKS", (*check.ORDER_CHECKS, function))


def test_stated_once_it_holds_on_every_solver(solver, checked, monkeypatch):
    monkeypatch.setattr(orders, "CONSTRAINTS", (defined_in(orders, STATEMENT), *orders.CONSTRAINTS))
    assert problems.orders(solve(CASE), "F") == {"A": 60, "C": 40}


def test_checked_but_not_stated_it_stops_the_plan(solver, checked):
    with pytest.raises(SolveError, match="same country"):
        solve(CASE)


def test_every_fault_has_a_sentence():
    assert set(breaches._SENTENCES) == set(check.Fault) - {check.Fault.RULE}
