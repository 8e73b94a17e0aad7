"""Which solver a form goes to."""

from model.form import Form
from model.solvers import tuning
from model.solvers.decomposition.solver import Decomposition
from model.solvers.protocol import Solver
from model.solvers.supplier_search.solver import SupplierSearch
from model.solvers.whole_model import WholeModel

# The fastest comes first, and the last suits every form.
SOLVERS: tuple[type[Solver], ...] = (SupplierSearch, Decomposition, WholeModel)


def solver_for(form: Form, offer_count: int) -> Solver:
    small = tuning.WHOLE_MODEL_WITH_DECISIONS if form.decisions else tuning.WHOLE_MODEL_UP_TO_OFFERS
    if offer_count <= small:
        return WholeModel(form)
    fastest = next(solver for solver in SOLVERS if solver.suits(form))
    return fastest(form)
