"""A rule as a sentence."""

from dataclasses import replace

from model.inputs.rules import selected_families
from model.inputs.weighting import is_by_value
from model.problem import Measure, Pick, Problem, Rule, Selection
from wording.phrases import counted, listing, number, quantity


def amount(measure: Measure, value: float, problem: Problem) -> str:
    if measure is Measure.COUNT:
        return counted(value, "supplier")
    figure = number(value, 6)
    if measure in (Measure.SHARE, Measure.SPEND_SHARE):
        return f"{figure}%"
    return quantity(value, problem.portfolio.unit) if measure is Measure.QUANTITY else f"{problem.currency} {figure}"


def families_in_words(chosen: Selection, problem: Problem) -> str:
    """Blank unless some are named."""
    if chosen.names and chosen.condition:
        return f"the {problem.noun.many} with {chosen.condition}"
    return listing(chosen.names)


def rule_in_words(rule: Rule, problem: Problem) -> str:
    """For example "Suppliers with Country = MX get at least 40% of all tonnes"."""
    who, plural = _who(rule)
    subject = who if rule.suppliers.names and not rule.suppliers.condition else who[0].upper() + who[1:]
    named, noun = families_in_words(rule.families, problem), problem.noun
    together = f"{named} together" if len(rule.families.names) > 1 else named
    if rule.measure is Measure.EXCLUDE:
        return f"{subject} {'are' if plural else 'is'} neither supplier nor backup for {named or f'any {noun.one}'}"
    if rule.measure is Measure.BACKUP:
        lead = f"One of {who}" if plural else subject
        return f"{lead} is the first backup for {named or f'every {noun.one} it quotes'}"
    size = f"{rule.bound} {amount(rule.measure, rule.value, problem)}"
    where = {Pick.EACH: f"each {noun.one}", Pick.ALL: f"all {noun.many} together"}.get(rule.families.pick, together)
    if rule.families.groups:
        where = rule.families.condition
    if rule.measure is Measure.COUNT:
        among = "" if rule.suppliers.pick is Pick.ALL else f", counting {who}"
        among += " on its own" if rule.suppliers.pick is Pick.EACH else ""
        return f"Orders for {where} go to {size}{among}"
    chosen = selected_families(rule, problem.portfolio)
    across = rule.measure is Measure.SHARE and rule.families.pick is not Pick.EACH and len(chosen) > 1
    groups = [
        selected_families(replace(rule, families=x), problem.portfolio) for x in rule.families.groups or [rule.families]
    ]
    if across and any(is_by_value(problem, group) for group in groups):
        where += ", by value at the median bids"
    elif rule.measure is Measure.SHARE and rule.families.pick is Pick.ALL:
        where = "all tonnes" if problem.portfolio.unit.name == "t" else f"all {problem.portfolio.unit.name}"
    verb = "get" if plural else "gets"
    if len(rule.suppliers.names) > 1 and not rule.suppliers.condition:
        verb = "together get"
    of = {Measure.SPEND: "of spend on", Measure.SPEND_SHARE: "of the spend on"}.get(rule.measure, "of")
    has_extras = problem.portfolio.has_charges or problem.portfolio.has_supplier_terms
    basis = ", as price times quantity" if rule.measure is Measure.SPEND_SHARE and has_extras else ""
    return f"{subject} {verb} {size} {of} {where}{basis}"


def _who(rule: Rule) -> tuple[str, bool]:
    """The rule's suppliers in words, and whether they are grammatically plural."""
    chosen = rule.suppliers
    if chosen.condition:
        return f"suppliers with {chosen.condition}", True
    if chosen.pick is Pick.LISTED:
        return listing(chosen.names), len(chosen.names) > 1
    words = {Pick.EACH: "each supplier", Pick.ALL: "all suppliers", Pick.CURRENT: "today's suppliers"}
    return words[chosen.pick], chosen.pick is not Pick.EACH
