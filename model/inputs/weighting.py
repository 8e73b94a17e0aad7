"""How much each family counts in an average or a share across families."""

import math
from collections.abc import Sequence

from model.problem import AverageBy, Family, Problem


def in_mixed_units(families: Sequence[Family]) -> bool:
    """Would a sum across these families add unlike things?"""
    return len({family.counted_in for family in families}) > 1


def _is_partly_weighed(families: Sequence[Family]) -> bool:
    """All are in one unit, such as pieces, but the model counts some of them in tonnes."""
    return len({family.unit.name for family in families}) == 1 and len({x.unit.weighed for x in families}) > 1


def is_by_value(problem: Problem, families: Sequence[Family] | None = None) -> bool:
    if problem.sourcing.average_by:
        return problem.sourcing.average_by is AverageBy.VALUE
    families = families or problem.portfolio.families
    return in_mixed_units(families) and not _is_partly_weighed(families)


def weights(problem: Problem, families: Sequence[Family] | None = None) -> dict[str, float]:
    """What one tonne of each family counts for. They are scaled so that the demand adds up as before."""
    families = families or problem.portfolio.families
    per_tonne = {}
    if is_by_value(problem, families):
        per_tonne = {family.name: family.median_bid for family in families}
    elif not problem.sourcing.average_by and _is_partly_weighed(families):
        per_tonne = {family.name: 1 / family.unit.tonnes for family in families}
    whole = math.fsum(family.demand_t * per_tonne.get(family.name, 0.0) for family in families)
    if not whole:
        return {family.name: 1.0 for family in families}
    scale = math.fsum(family.demand_t for family in families) / whole
    return {name: own * scale for name, own in per_tonne.items()}


def percent_per_tonne(problem: Problem, families: Sequence[Family]) -> dict[str, float]:
    """What one tonne of each family adds to a share of them all."""
    weight = weights(problem, families)
    whole = math.fsum(weight[family.name] * family.demand_t for family in families)
    return {name: own * (100 / whole) for name, own in weight.items()}
