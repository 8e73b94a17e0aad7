"""How much each family counts in an average or a share across families."""

import math
from collections.abc import Sequence

from model.problem import AverageBy, Family, Problem


def in_mixed_units(families: Sequence[Family]) -> bool:
    """Would a sum across these families add unlike things?"""
    return len({family.counted_in for family in families}) > 1


def is_by_value(problem: Problem, families: Sequence[Family] | None = None) -> bool:
    if problem.sourcing.average_by:
        return problem.sourcing.average_by is AverageBy.VALUE
    return in_mixed_units(families or problem.portfolio.families)


def weights(problem: Problem, families: Sequence[Family] | None = None) -> dict[str, float]:
    """What one tonne of each family counts for. By value they are scaled so that the demand adds up as before."""
    families = families or problem.portfolio.families
    value = math.fsum(x.demand_t * x.median_bid for x in families) if is_by_value(problem, families) else 0.0
    if not value:
        return {family.name: 1.0 for family in families}
    scale = math.fsum(x.demand_t for x in families) / value
    return {family.name: family.median_bid * scale for family in families}


def percent_per_tonne(problem: Problem, families: Sequence[Family]) -> dict[str, float]:
    """What one tonne of each family adds to a share of them all."""
    weight = weights(problem, families)
    whole = math.fsum(weight[family.name] * family.demand_t for family in families)
    return {name: own * (100 / whole) for name, own in weight.items()}
