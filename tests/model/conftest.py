import pytest

from model.programme import search
from model.solvers import tuning
from model.solvers.selection import SOLVERS


@pytest.fixture
def use_solver(monkeypatch):
    """Sends every stage to one solver, however small the problem. One that it does not suit fails the test."""

    def use(solver):
        def built(form, _offer_count):
            assert solver.suits(form), f"{solver.__name__} would have handed this problem on"
            return solver(form)

        monkeypatch.setattr(search, "solver_for", built)
        monkeypatch.setattr(search, "_searches", {})
        monkeypatch.setattr(tuning, "FIRST_SHORTLIST", 1)  # so that the decomposition has to widen it
        monkeypatch.setattr(tuning, "MOST_DECISIONS", 100)  # which only chooses the quicker solver

    return use


@pytest.fixture(params=SOLVERS, ids=lambda solver: solver.__name__)
def solver(request, use_solver):
    use_solver(request.param)
    return request.param
