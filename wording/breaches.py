"""What a plan breaks."""

from collections.abc import Sequence

from model.problem import Measure, Problem, Rule
from model.verify.check import Breach, Fault
from wording.phrases import counted, listing, number, quantity
from wording.rules import amount

_SENTENCES = {
    Fault.NO_AWARD: "{family} has no award.",
    Fault.NO_OFFER: "{supplier} has no offer for {family}.",
    Fault.DEMAND: "{family} gets {amount}, not its demand of {allowed}.",
    Fault.TOO_MANY_SUPPLIERS: "{family} has {value} suppliers, above the limit of {limit}.",
    Fault.CAPACITY: "{supplier} gets {amount} of {family}, above its capacity of {allowed}.",
    Fault.TOO_SMALL: "{supplier} gets {amount} of {family}, below the smallest order allowed, {allowed}.",
    Fault.EMPTY_ORDER: "{supplier} gets {amount} of {family}, which is no order.",
    Fault.NOT_WHOLE: "{supplier} gets {amount} of {family}, which is not a whole number.",
    Fault.NOT_A_MULTIPLE: "{supplier} gets {amount} of {family}, which is no multiple of {allowed}.",
    Fault.BACKUP_COUNT: "{family} has {backups}, not {limit}.",
    Fault.TWO_ROLES: "A supplier holds two roles in {family}.",
    Fault.BACKUP_COVER: "The backup {supplier} covers {percent}% of {family}, not the {percent_asked}% asked.",
    Fault.BACKUP_AT_HOME: "The backup {supplier} is in the same country as a supplier of {family}.",
    Fault.TOTAL_CAPACITY: "{supplier} gets {amount} in all, above its total capacity of {allowed}.",
    Fault.CARBON_CAP: "Emissions of {value} t CO2e are above the hard cap of {limit} t CO2e.",
}


def breaches_in_words(problem: Problem, breaches: Sequence[Breach]) -> list[str]:
    """One sentence for each, but one for all breaches of a rule."""
    sentences = [_sentence(problem, breach) for breach in breaches if breach.rule is None]
    for rule in dict.fromkeys(breach.rule for breach in breaches if breach.rule):
        cases = [_case(problem, rule, breach) for breach in breaches if breach.rule == rule]
        sentences.append(f"The rule “{rule.name}” does not hold ({listing(cases, 4)}).")
    return sentences


def _sentence(problem: Problem, breach: Breach) -> str:
    unit = problem.portfolio.family[breach.family].unit if breach.family else problem.portfolio.unit
    return _SENTENCES[breach.fault].format(
        family=breach.family,
        supplier=breach.supplier,
        value=number(breach.value),
        limit=number(breach.limit),
        amount=quantity(breach.value, unit),
        allowed=quantity(breach.limit, unit),
        percent=number(100 * breach.value),
        percent_asked=number(100 * breach.limit),
        backups=counted(breach.value, "backup"),
    )


def _case(problem: Problem, rule: Rule, breach: Breach) -> str:
    if rule.measure is Measure.EXCLUDE:
        return f"{breach.supplier} serves {breach.family}"
    if rule.measure is Measure.BACKUP:
        return f"not for {breach.family}"
    size = amount(rule.measure, float(f"{breach.value:.4g}"), problem)
    where = " in ".join(filter(None, (breach.supplier, breach.family)))
    return f"{where}: {size}" if where else f"it is {size}"
