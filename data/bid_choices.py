"""Pinning an award and rejecting a bid. Both are ordinary rules, and each replaces what it would contradict."""

from collections.abc import Callable

from data import fields as f
from data.edits import with_rule
from data.tables import Tables
from data.validation.portfolio import Catalogue
from data.validation.rules import read_rule, rule_row
from model.inputs.rules import pinned_bid, rejected_bid
from model.problem import Bound, Measure, Pick, Rule, Selection


def rule_to_use(family: str, supplier: str, share_percent: float | None) -> Rule:
    """Give a supplier at least this share of a family or, with None, make it the first backup."""
    who, where = Selection(Pick.LISTED, (supplier,)), Selection(Pick.LISTED, (family,))
    if share_percent is None:
        return Rule(f"{supplier} backs up {family}", who, where, Measure.BACKUP)
    return Rule(f"Use {supplier} for {family}", who, where, Measure.SHARE, Bound.AT_LEAST, share_percent)


def rule_to_reject(family: str, supplier: str) -> Rule:
    who, where = Selection(Pick.LISTED, (supplier,)), Selection(Pick.LISTED, (family,))
    return Rule(f"Reject {supplier} for {family}", who, where, Measure.EXCLUDE)


def _without(tables: Tables, catalogue: Catalogue, goes: Callable[[Rule], bool]) -> Tables:
    rules = ((row, read_rule(row, catalogue)[0] if row.values else None) for row in tables[f.RULES])
    return tables.with_rows(f.RULES, (row for row, rule in rules if not (rule and goes(rule))))


def with_bid_open(tables: Tables, catalogue: Catalogue, family: str, supplier: str) -> Tables:
    """Neither pinned nor rejected."""
    return _without(tables, catalogue, lambda rule: (family, supplier) in (pinned_bid(rule), rejected_bid(rule)))


def with_rejection(tables: Tables, catalogue: Catalogue, family: str, supplier: str) -> Tables:
    tables = with_bid_open(tables, catalogue, family, supplier)
    return with_rule(tables, rule_row(rule_to_reject(family, supplier)))


def with_pin(tables: Tables, catalogue: Catalogue, family: str, supplier: str, percent: float) -> Tables:
    def leaves_no_room(rule: Rule) -> bool:
        pinned = pinned_bid(rule)
        return pinned is not None and pinned[0] == family and rule.value + percent > 100

    tables = _without(with_bid_open(tables, catalogue, family, supplier), catalogue, leaves_no_room)
    return with_rule(tables, rule_row(rule_to_use(family, supplier, percent)))
