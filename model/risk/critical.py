"""Which families need a backup most: little spend, so little leverage; much risk; and few sources."""

import statistics
from typing import NamedTuple

from model.plan import Plan
from model.problem import Problem
from model.summary.awards import award_lines


class Exposure(NamedTuple):
    family: str
    spend: float
    risk: float  # of its primaries, by tonnes
    sources: int
    backups: int
    critical: bool = False


def exposures(problem: Problem, plan: Plan) -> list[Exposure]:
    """Critical means no better off than the portfolio's median on any of the three counts."""
    risk = {supplier.id: supplier.risk_score for supplier in problem.portfolio.suppliers}
    found = [
        Exposure(
            family.name,
            sum(x.tonnes * x.terms.price for x in primaries),
            round(statistics.fmean([risk[x.supplier] for x in primaries], [x.tonnes for x in primaries]), 9),
            len(family.offers),
            len(backups),
        )
        for family, primaries, backups, _ in award_lines(problem, plan, None)
    ]
    spend, risk, sources = (statistics.median(getattr(x, name) for x in found) for name in ("spend", "risk", "sources"))
    return [x._replace(critical=x.spend <= spend and x.risk >= risk and x.sources <= sources) for x in found]
