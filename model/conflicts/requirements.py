"""A problem's hard limits as separate things that can be named, dropped or eased."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from model.inputs import rules
from model.problem import Carbon, Family, Goal, Problem, Rule, Scheme, Supplier
from model.result import Cure, Limit
from model.wording import counted, listing, number, quantity


class Dial(NamedTuple):
    """A setting's looser values, nearest first, and how one of them reads."""

    limit: Limit
    values: Sequence[float]
    words: Callable[[float], str]


class Requirement(NamedTuple):
    sentence: str
    drop: Callable[[Problem], Problem]
    limit: Rule | Supplier | Carbon | Dial | None = None  # what to ease to find a value that works


def without(problem: Problem, dropped: Iterable[Requirement]) -> Problem:
    for requirement in dropped:
        problem = requirement.drop(problem)
    return problem


def with_families(problem: Problem, families: Iterable[Family]) -> Problem:
    return replace(problem, portfolio=replace(problem.portfolio, families=tuple(families)))


def without_rule(problem: Problem, rule: Rule) -> Problem:
    return replace(problem, rules=tuple(other for other in problem.rules if other != rule))


def eased(problem: Problem, cure: Cure) -> Problem:
    """The problem once the buyer has entered the value."""
    value = cure.value
    match cure.limit:
        case Limit.RULE:
            return replace(
                problem, rules=tuple(replace(x, value=value) if x == cure.rule else x for x in problem.rules)
            )
        case Limit.TOTAL_CAPACITY:
            return _with_total_capacity(problem, cure.whose, value)
        case Limit.CARBON_CAP:
            return replace(problem, carbon=replace(problem.carbon, cap_t=value))
        case Limit.MAX_PRIMARIES:
            return _with_count(problem, "max_primaries", lambda old: max(old, int(value)), cure.whose)
        case Limit.BACKUPS:
            return _with_count(problem, "backups", lambda old: min(old, int(value)), cure.whose)
        case Limit.MINIMUM_SHARE:
            return _with_setting(problem, minimum_share=value / 100)
        case Limit.BACKUP_COVER:
            return _with_setting(problem, backup_cover=value / 100)


def requirements(problem: Problem) -> list[Requirement]:
    """Facts first and the buyer's own rules last, the order in which a conflict tries to do without them."""
    found = [*_offer_limits(problem), *_award_shape(problem), *_sourcing_settings(problem)]
    for supplier in sorted(problem.portfolio.suppliers, key=lambda supplier: supplier.id):
        if supplier.total_capacity_t < math.inf and supplier.id in problem.portfolio.bidders:
            sentence = (
                f"{supplier.id} can deliver {quantity(supplier.total_capacity_t, problem.portfolio.unit)} in all."
            )
            found.append(
                Requirement(sentence, partial(_with_total_capacity, name=supplier.id, tonnes=math.inf), supplier)
            )
    carbon = problem.carbon
    if carbon.scheme is Scheme.HARD_CAP and carbon.cap_t is not None and Goal.EMISSIONS in problem.portfolio.measured:
        sentence = f"Emissions must stay within the hard cap of {number(carbon.cap_t, 6)} t CO2e."
        found.append(Requirement(sentence, lambda p: replace(p, carbon=Carbon()), carbon))
    for rule in dict.fromkeys(problem.rules):
        sentence = f"Rule “{rule.name}”: {rules.sentence(rule, problem)}."
        found.append(Requirement(sentence, partial(without_rule, rule=rule), rule if rule.bound else None))
    return found


def _offer_limits(problem: Problem) -> Iterator[Requirement]:
    families = problem.portfolio.families
    one = families[0] if len(families) == 1 else None
    rows = [(o.supplier, terms) for family in families for o in family.offers for terms in o.breaks]
    quoted = any(o.backup_quotes for family in families for o in family.offers)
    if (capped := [(name, t.capacity_t) for name, t in rows if t.capacity_t < math.inf]) or quoted:
        sentence = "No order may exceed its offer's capacity."
        if one:
            sizes = listing(f"{name} {quantity(tonnes, one.unit)}" for name, tonnes in capped)
            sentence = f"{one.name} needs {quantity(one.demand_t, one.unit)}, and capacities are limited"
            sentence += f": {sizes}." if sizes else "."
        yield Requirement(sentence, partial(_with_term, name="capacity_t", value=math.inf))
    if floors := [(name, terms.minimum_t) for name, terms in rows if terms.minimum_t > 0]:
        sentence = "Every order must reach its offer's minimum order."
        if one:
            sizes = listing(f"{name} {quantity(tonnes, one.unit)}" for name, tonnes in floors)
            sentence = f"Orders for {one.name} must reach their minimum: {sizes}."
        yield Requirement(sentence, partial(_with_term, name="minimum_t", value=0.0))


def _award_shape(problem: Problem) -> Iterator[Requirement]:
    families, sourcing = problem.portfolio.families, problem.sourcing
    who = families[0].name if len(families) == 1 else f"Each {problem.noun.one}"
    limits = {family.max_primaries or sourcing.max_primaries for family in families}
    most = max(len(family.offers) for family in families)
    if min(limits) < most:
        size = counted(min(limits), "supplier") if len(limits) == 1 else "its own number of suppliers"
        dial = Dial(Limit.MAX_PRIMARIES, range(min(limits) + 1, most + 1), lambda n: counted(n, "supplier"))
        drop = partial(_with_count, name="max_primaries", change=partial(max, most))
        yield Requirement(f"{who} may have at most {size} (Suppliers per {problem.noun.one}).", drop, dial)
    counts = {sourcing.backups if family.backups is None else family.backups for family in families}
    if max(counts) > 0:
        size = counted(max(counts), "backup") if len(counts) == 1 else "its backups"
        dial = Dial(Limit.BACKUPS, range(max(counts) - 1, -1, -1), lambda n: counted(n, "backup"))
        drop = partial(_with_count, name="backups", change=lambda _: 0)
        yield Requirement(f"{who} must have {size} (Backups).", drop, dial)


def _sourcing_settings(problem: Problem) -> Iterator[Requirement]:
    def share_setting(limit: Limit, name: str, before: str, after: str) -> Requirement:
        percent = 100 * getattr(problem.sourcing, name)
        tenths = [tenth / 10 for tenth in range(math.ceil(round(10 * percent, 6)) - 1, -1, -1)]
        dial = Dial(limit, tenths, lambda value: f"{number(value)}%")
        return Requirement(f"{before} {number(percent)}% {after}", lambda p: _with_setting(p, **{name: 0.0}), dial)

    if problem.sourcing.minimum_share > 0:
        whole = f"of its {problem.noun.one} (Minimum share)."
        yield share_setting(Limit.MINIMUM_SHARE, "minimum_share", "Each order must be at least", whole)
    if problem.sourcing.backup_cover > 0:
        whole = "of demand (Backup cover)."
        yield share_setting(Limit.BACKUP_COVER, "backup_cover", "Each backup must be able to cover", whole)
    if problem.sourcing.backup_abroad:
        sentence = "Each backup must be in another country than the orders come from (Backup in another country)."
        yield Requirement(sentence, partial(_with_setting, backup_abroad=False))


def _with_setting(problem: Problem, **change: Any) -> Problem:
    return replace(problem, sourcing=replace(problem.sourcing, **change))


def _with_count(problem: Problem, name: str, change: Callable[[int], Any], only: str = "") -> Problem:
    """Changes a setting that families can override, and their own numbers too; or one family's alone."""

    def changed(family: Family) -> Family:
        own = getattr(family, name)
        return replace(family, **{name: change(own)}) if own is not None and only in ("", family.name) else family

    problem = with_families(problem, map(changed, problem.portfolio.families))
    return problem if only else _with_setting(problem, **{name: change(getattr(problem.sourcing, name))})


def _with_total_capacity(problem: Problem, name: str, tonnes: float) -> Problem:
    suppliers = (replace(s, total_capacity_t=tonnes) if s.id == name else s for s in problem.portfolio.suppliers)
    return replace(problem, portfolio=replace(problem.portfolio, suppliers=tuple(suppliers)))


def _with_term(problem: Problem, name: str, value: Any) -> Problem:
    def eased(family: Family) -> Family:
        offers = tuple(
            offer._replace(
                breaks=tuple(terms._replace(**{name: value}) for terms in offer.breaks),
                backup_quotes=tuple(
                    quote._replace(filled=tuple(cell for cell in quote.filled if cell[0] != name))
                    for quote in offer.backup_quotes
                ),
            )
            for offer in family.offers
        )
        return replace(family, offers=offers)

    return with_families(problem, map(eased, problem.portfolio.families))
