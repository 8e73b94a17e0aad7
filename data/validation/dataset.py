"""Tables that have passed every check, together with the problem that they state."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

from data import fields as f
from data.factors import FACTOR_SETS
from data.reading.header_words import is_remark
from data.reading.priced_packs import SIZE
from data.tables import OWN, Tables
from data.validation.attributes import grouping_columns, groups_by
from data.validation.cells import Findings, InvalidTables
from data.validation.discounts import with_discounts
from data.validation.goal_columns import goal_columns
from data.validation.portfolio import Basis, Catalogue, build_portfolio
from data.validation.rules import build_rules
from data.validation.settings import read_settings, with_settings
from model.problem import Problem
from wording.phrases import listing

_MOST_WARNINGS = 50
_PORTFOLIO_TABLES = (f.FAMILIES, f.SUPPLIERS, f.OFFERS, f.DISCOUNTS, f.LEGS, *f.RISK_TABLES)


@dataclass(frozen=True, eq=False)
class Dataset:
    tables: Tables
    problem: Problem
    defaults: tuple[str, ...]
    warnings: tuple[str, ...]
    catalogue: Catalogue
    portfolio_findings: Findings

    @cached_property
    def groupings(self) -> list[str]:
        """The columns by which awards and charts can be grouped."""
        columns = grouping_columns(self.catalogue.family_attributes, self.problem.portfolio.family)
        return [column for column in columns if OWN + column != SIZE and not is_remark(column)]

    def groups(self, column: str) -> dict[str, list[str]]:
        """The families, by their value in that column."""
        groups = groups_by(self.catalogue.family_attributes[column], self.problem.portfolio.family)
        return {value or f"(no {column})": names for value, names in groups.items()}


def validate(tables: Tables, previous: Dataset | None = None) -> Dataset:
    """Raises InputError with every problem. `previous` lends its portfolio if those tables are untouched.

    The dataset's tables have any new estimated routes in their Legs.
    """
    second = Findings()
    given = read_settings(tables, second)
    factors, deliver_to, uses_ratings = (
        given[field][0] if field in given else field.default for field in (f.FACTOR_SET, f.DELIVER_TO, f.USE_RATINGS)
    )
    basis = Basis(FACTOR_SETS[str(factors)], str(deliver_to or ""), uses_ratings == "yes", goal_columns(tables))
    if (
        previous
        and previous.catalogue.basis == basis
        and all(tables[x] is previous.tables[x] for x in _PORTFOLIO_TABLES)
    ):
        catalogue, first = previous.catalogue, previous.portfolio_findings
    else:
        first = Findings()
        catalogue = with_discounts(build_portfolio(tables, basis, first), tables, first)
    problem = replace(with_settings(catalogue, tables, given, second), rules=build_rules(tables, catalogue, second))
    if first.issues or second.issues:
        raise InvalidTables(first.issues + second.issues, first.faults + second.faults)
    warnings = [*about_unawarded(catalogue), *second.warnings, *first.warnings]
    if len(warnings) > _MOST_WARNINGS:
        warnings[_MOST_WARNINGS:] = [f"{len(warnings) - _MOST_WARNINGS:,} more values look doubtful."]
    defaults = tuple(dict.fromkeys(first.defaults + second.defaults))
    if catalogue.places.legs is not tables[f.LEGS]:
        tables = Tables({**tables.by_name, f.LEGS.name: catalogue.places.legs})
    return Dataset(tables, problem, defaults, tuple(warnings), catalogue, first)


def about_unawarded(catalogue: Catalogue) -> Iterator[str]:
    if catalogue.unawarded:
        names = listing(catalogue.unawarded)
        reason = next(iter(catalogue.unawarded.values()))
        yield f"Not in the plan or its cost: {names}. {'The first: ' * (len(catalogue.unawarded) > 1)}{reason}"
