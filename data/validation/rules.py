"""The Rules table."""

from data import fields as f
from data.fields import Field
from data.issues import Issue
from data.tables import Row, Tables, row_of
from data.validation.cells import Entry, Findings
from data.validation.families import GIVE_WEIGHTS
from data.validation.portfolio import Catalogue
from data.validation.selections import Selecting, only_planned, written
from model.inputs.rules import selected_families, selected_suppliers
from model.inputs.weighting import in_mixed_units
from model.problem import Bound, Measure, Pick, Rule, Selection
from wording.phrases import listing


def _is_on(entry: Entry) -> bool:
    return entry.good.get(f.RULE_ON) != "no"


def is_on(row: Row) -> bool:
    return _is_on(next(Findings().entries(Tables({f.RULES.name: [row]}), f.RULES)))


def build_rules(tables: Tables, catalogue: Catalogue, findings: Findings) -> tuple[Rule, ...]:
    """The rules that are on. One that is off may name a supplier that has since gone."""
    built = (_build_rule(entry, catalogue, findings) for entry in findings.entries(tables, f.RULES) if _is_on(entry))
    return tuple(filter(None, built))


def rule_row(rule: Rule) -> Row:
    values: dict[Field, str | float] = {
        f.RULE_NAME: rule.name,
        f.RULE_SUPPLIERS: written(rule.suppliers),
        f.RULE_FAMILIES: written(rule.families),
        f.MEASURE: rule.measure.value,
    }
    if rule.bound:
        values |= {f.BOUND: rule.bound.value, f.RULE_VALUE: rule.value}
    return row_of(values)


def read_rule(row: Row, catalogue: Catalogue, position: int = 0) -> tuple[Rule | None, list[Issue]]:
    """One row by itself, whether it is on or off. Where there is no rule, the issues say why."""
    findings = Findings()
    entry = next(findings.entries(Tables({f.RULES.name: [row]}), f.RULES))
    rule = _build_rule(entry._replace(position=position), catalogue, findings)
    if rule is None and not findings.issues:
        findings.error(entry, f.RULE_FAMILIES, "Nobody can supply its families.", "Add an offer, or delete the rule.")
    return rule, findings.issues


def _build_rule(entry: Entry, catalogue: Catalogue, findings: Findings) -> Rule | None:
    if f.MEASURE not in entry.good:
        return None
    before = len(findings.issues)
    measure = Measure(entry.good[f.MEASURE])
    _check_limit(entry, measure, findings)
    suppliers = Selecting(entry, f.RULE_SUPPLIERS, catalogue, findings).selection()
    if entry.blank(f.RULE_FAMILIES) and not measure.has_bound:
        families: Selection | None = Selection(Pick.ALL)
    else:
        families = Selecting(entry, f.RULE_FAMILIES, catalogue, findings).selection()
    unusable = measure.has_bound and not (f.BOUND in entry.good and f.RULE_VALUE in entry.good)
    if len(findings.issues) > before or unusable or not (suppliers and families):
        return None
    name = entry.good.get(f.RULE_NAME, f"Rule {entry.position + 1}")
    if (families := only_planned(families, catalogue)) is None:
        findings.warn(entry, f.RULE_FAMILIES, "this rule plays no part, because nobody can supply its families.")
        return None
    bound = Bound(entry.good[f.BOUND]) if measure.has_bound else None
    rule = Rule(name, suppliers, families, measure, bound, entry.good.get(f.RULE_VALUE, 0.0))
    chosen = selected_families(rule, catalogue.portfolio)
    unquoted = [family.name for family in chosen if not selected_suppliers(rule, family)]
    if len(unquoted) == len(chosen) or (
        unquoted and families.names and not families.condition and measure is Measure.BACKUP
    ):
        lack = "there is no current supplier" if suppliers.pick is Pick.CURRENT else "none of them has an offer"
        problem = f"This rule matches no supplier: {lack} for {listing(unquoted)}."
        findings.error(entry, f.RULE_SUPPLIERS, problem, "Choose other suppliers or families, or switch it off.")
        return None
    if measure is Measure.QUANTITY and families.pick is not Pick.EACH and in_mixed_units(chosen):
        findings.warn(entry, f.MEASURE, f"this rule adds up different units, one for one. {GIVE_WEIGHTS}")
    elif measure is Measure.QUANTITY and any(family.unit.tonnes != 1 for family in chosen):
        findings.warn(entry, f.RULE_VALUE, "this quantity is in tonnes wherever a family has a weight.")
    return rule


def _check_limit(entry: Entry, measure: Measure, findings: Findings) -> None:
    for field in (f.BOUND, f.RULE_VALUE):
        if measure.has_bound and entry.blank(field):
            findings.blank(entry, field)
        elif not measure.has_bound and not entry.blank(field):
            findings.error(entry, field, f"“{measure}” takes no {field.label}.", "Clear the cell.")
    value = entry.good.get(f.RULE_VALUE, 0.0)
    is_share = measure in (Measure.SHARE, Measure.SPEND_SHARE)
    if is_share and value > 100:
        findings.error(entry, f.RULE_VALUE, "A share cannot be above 100%.", "Give it in percent, from 0 to 100.")
    elif is_share and 0 < value < 1:
        findings.warn(entry, f.RULE_VALUE, f"this share is read as {value:g}%, not as {100 * value:g}%.")
    elif measure is Measure.COUNT and not value.is_integer():
        findings.error(entry, f.RULE_VALUE, "A count must be a whole number.", "Correct it.")
