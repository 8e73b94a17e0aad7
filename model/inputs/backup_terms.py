"""The terms on which a supplier stands by."""

from functools import lru_cache

from model.problem import Family, Offer, Sourcing, Terms


def backup_weight_t(family: Family, sourcing: Sourcing) -> float:
    if sourcing.backup_weight_t is not None:
        return sourcing.backup_weight_t
    return (sourcing.backup_weight_share or 0.0) * family.demand_t


@lru_cache(maxsize=16_384)  # every check of a plan asks again
def backup_terms(offer: Offer, rank: int, sourcing: Sourcing) -> Terms:
    """As backup number `rank` (1 is the first), whatever the size of the order."""
    terms = offer.breaks[0]
    if len(offer.breaks) > 1:  # what the supplier can deliver does not depend on the price break
        terms = terms._replace(capacity_t=max(other.capacity_t for other in offer.breaks))
    return terms_at_level(offer, terms, rank, sourcing)


def terms_at_level(offer: Offer, terms: Terms, rank: int, sourcing: Sourcing) -> Terms:
    """Each level steps from the one before, and then takes what is quoted for it."""
    for level in range(2, rank + 2):
        terms = terms._replace(
            price=terms.price * (1 + sourcing.backup_price_step),
            fixed_cost=terms.fixed_cost * (1 + sourcing.backup_fixed_cost_step),
            lead_time_days=terms.lead_time_days * (1 + sourcing.backup_lead_time_step),
        )
        for quote in offer.backup_quotes:
            if quote.level == level:
                terms = terms._replace(**dict(quote.filled))
    return terms
