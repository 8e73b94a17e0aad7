import pytest

from model.programme import search
from model.solvers import tuning
from model.solvers.decomposition.solver import Decomposition
from model.solvers.selection import SOLVERS
from model.solvers.supplier_search.solver import SupplierSearch


@pytest.fixture
def use_solver(monkeypatch):
    """Sends every stage to one solver, however small the problem. One that it does not suit fails the test.

    The decomposition takes no decisions about suppliers. Those go to the search, which gives it what is left.
    """

    def use(solver):
        def built(form, _offer_count):
            chosen = SupplierSearch if solver is Decomposition and SupplierSearch.suits(form) else solver
            assert chosen.suits(form), f"{chosen.__name__} would have handed this problem on"
            return chosen(form)

        monkeypatch.setattr(search, "solver_for", built)
        monkeypatch.setattr(search, "_searches", {})
        monkeypatch.setattr(tuning, "FIRST_SHORTLIST", 1)  # so that the decomposition has to widen it
        monkeypatch.setattr(tuning, "MOST_DEALS", 1000)  # these only choose the quicker way
        monkeypatch.setattr(tuning, "DIVE_ABOVE_CANDIDATES", 0)
        monkeypatch.setattr(tuning, "SMALL_UP_TO_ROLES", 0)

    return use


@pytest.fixture(params=[x for x in SOLVERS if x is not SupplierSearch], ids=lambda solver: solver.__name__)
def solver(request, use_solver):
    use_solver(request.param)
    return request.param
