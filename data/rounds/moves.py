"""What a round changed: the prices, and with them the awards."""

import contextlib
from collections.abc import Iterator
from typing import NamedTuple

from data import fields as f
from data.edits import unless_alike
from data.export.listings import Column, Listing, Shows, Value, listing_of
from data.issues import InputError
from data.tables import Row
from data.validation.dataset import Dataset, validate
from model.problem import Family, Offer, Problem, Terms
from model.rounding import clean
from wording.phrases import counted, listing

_STEEP = 0.3


class Before(NamedTuple):
    problem: Problem
    keeps_rules: bool  # not where a rule names a bid that is new


def before_round(dataset: Dataset, offers: list[Row], tiers: list[Row] | None = None) -> Before | None:
    """The earlier bids under the present rules and priorities. None where the other tables no longer fit them."""
    tables = dataset.tables.with_rows(f.OFFERS, offers)
    tables = tables if tiers is None else tables.with_rows(f.DISCOUNTS, tiers)
    for attempt in (tables, tables.with_rows(f.RULES, []), tables.with_rows(f.RULES, []).with_rows(f.DISCOUNTS, [])):
        with contextlib.suppress(InputError):
            return Before(validate(attempt).problem, keeps_rules=attempt is tables)
    return None


def price_moves(before: Problem, after: Problem) -> Listing:
    """One row for each price break that is new or changed, and for each bid that is gone."""
    rows: list[dict[Column, Value]] = []
    for family in after.portfolio.families:
        was = before.portfolio.family.get(family.name)
        for offer in family.offers:
            rows += (_move(after, family, offer.supplier, old, new) for old, new in _changed_breaks(was, offer))
    for was in before.portfolio.families:
        now = after.portfolio.family.get(was.name)
        gone = (offer for offer in was.offers if now is None or now.offer(offer.supplier) is None)
        rows += (_move(after, was, offer.supplier, offer.breaks[0], None) for offer in gone)
    return listing_of(rows)


def _move(problem: Problem, family: Family, supplier: str, old: Terms | None, new: Terms | None) -> dict[Column, Value]:
    unit_t = family.unit.tonnes
    return {
        Column(problem.noun.heading): family.name,
        Column("Description"): family.description,
        Column("Supplier"): supplier,
        Column("Unit"): family.unit.name,
        Column("Minimum order", Shows.AMOUNT): clean(new.minimum_t / unit_t) or None if new else None,
        Column(f"Before ({problem.currency})", Shows.PRICE): clean(old.price * unit_t) if old else None,
        Column(f"Now ({problem.currency})", Shows.PRICE): clean(new.price * unit_t) if new else None,
        Column("Change", Shows.SHARE): new.price / old.price - 1 if old and new and old.price else None,
        Column("Also"): _also(old, new) if new else "no longer counts",
    }


def steep_moves(before: Problem, after: Problem) -> str:
    """A warning, or blank. A price for another unit or pack shows as a steep rise or fall."""
    steep = []
    for family in after.portfolio.families:
        for offer in family.offers:
            changes = _changed_breaks(before.portfolio.family.get(family.name), offer)
            shares = [new.price / old.price - 1 for old, new in changes if old and old.price]
            if abs(share := max(shares, key=abs, default=0.0)) > _STEEP:
                steep.append(f"{offer.supplier} on {family.name} ({share:+.0%})")
    if not steep:
        return ""
    prices = counted(len(steep), "price differs", "prices differ")
    return (
        f"{prices} from the earlier one by more than {_STEEP:.0%}: {listing(steep, 4)}. "
        "Check that it is for the same unit and pack."
    )


def todays_terms_moved(before: Problem, after: Problem) -> list[str]:
    """The families whose current supplier changed more than its price. Only today's price is held in a round."""
    moved = []
    for family in after.portfolio.families:
        was = before.portfolio.family.get(family.name)
        offers = (offer for offer in family.offers if offer.supplier in dict(family.current))
        if any(_also(old, new) for offer in offers for old, new in _changed_breaks(was, offer) if old):
            moved.append(family.name)
    return moved


def _changed_breaks(was: Family | None, offer: Offer) -> Iterator[tuple[Terms | None, Terms]]:
    earlier = was.offer(offer.supplier) if was else None
    breaks = earlier.breaks if earlier else ()
    for new in offer.breaks:
        if any(Terms(*map(unless_alike, old, new)) == old for old in breaks):
            continue
        same = (old for old in breaks if old.minimum_t == new.minimum_t or len(breaks) == len(offer.breaks) == 1)
        yield next(same, None), new


def _also(old: Terms | None, new: Terms) -> str:
    if old is None:
        return "new"
    if old.lead_time_days != new.lead_time_days:
        others = "" if old._replace(price=new.price, lead_time_days=new.lead_time_days) == new else ", and other terms"
        return f"lead time from {old.lead_time_days:g} to {new.lead_time_days:g} days{others}"
    return "" if old._replace(price=new.price) == new else "other terms changed"
