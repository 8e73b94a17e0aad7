"""The Rules table."""

import math
import operator
import re
from collections.abc import Iterable

from data import fields as f
from data.fields import Field
from data.issues import Issue
from data.reading.headers import match_choice, match_header
from data.tables import Row, Tables, row_of
from data.text import id_key, nearest
from data.validation.cells import Entry, Findings, Names
from data.validation.families import GIVE_WEIGHTS
from data.validation.portfolio import Catalogue
from model.inputs.rules import selected_families, selected_suppliers
from model.inputs.weighting import in_mixed_units
from model.problem import Bound, Measure, Pick, Rule, Selection
from wording.phrases import listing

_KEYWORDS = {"each": Pick.EACH, "all": Pick.ALL, "current": Pick.CURRENT}
_CONDITION = re.compile(r"([^=<>!≠≤≥]+)(!=|<>|<=|>=|[=<>≠≤≥])(.*)")
_ORDERINGS = {
    "<": operator.lt,
    ">": operator.gt,
    "<=": operator.le,
    "≤": operator.le,
    ">=": operator.ge,
    "≥": operator.ge,
}
_UNUSED = re.compile(r"^Not used[^:]*: ")  # put before a header of the buyer's own that is also one of ours
_MOST_COMMAS_IN_A_NAME = 6


def _is_on(entry: Entry) -> bool:
    return entry.good.get(f.RULE_ON) != "no"


def build_rules(tables: Tables, catalogue: Catalogue, findings: Findings) -> tuple[Rule, ...]:
    """The rules that are on. One that is off may name a supplier that has since gone."""
    built = (_build_rule(entry, catalogue, findings) for entry in findings.entries(tables, f.RULES) if _is_on(entry))
    return tuple(filter(None, built))


def write_names(names: Iterable[str]) -> str:
    """A list as the Rules table has it. The closing comma keeps a supplier called "All" from being a keyword."""
    text = ", ".join(names)
    return f"{text}," if id_key(text) in _KEYWORDS else text


def rule_row(rule: Rule) -> Row:
    def written(chosen: Selection) -> str:
        return chosen.condition or write_names(chosen.names) or chosen.pick.value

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
    suppliers = _selection(entry, f.RULE_SUPPLIERS, catalogue, findings)
    if entry.blank(f.RULE_FAMILIES) and not measure.has_bound:
        families: Selection | None = Selection(Pick.ALL)
    else:
        families = _selection(entry, f.RULE_FAMILIES, catalogue, findings)
    unusable = measure.has_bound and not (f.BOUND in entry.good and f.RULE_VALUE in entry.good)
    if len(findings.issues) > before or unusable or not (suppliers and families):
        return None
    name = entry.good.get(f.RULE_NAME, f"Rule {entry.position + 1}")
    if not catalogue.unawarded.keys().isdisjoint(families.names):
        planned = tuple(family for family in families.names if family not in catalogue.unawarded)
        if not planned:
            findings.warn(entry, f.RULE_FAMILIES, "this rule plays no part, because nobody can supply its families.")
            return None
        families = Selection(Pick.LISTED, planned)
    bound = Bound(entry.good[f.BOUND]) if measure.has_bound else None
    rule = Rule(name, suppliers, families, measure, bound, entry.good.get(f.RULE_VALUE, 0.0))
    chosen = selected_families(rule, catalogue.portfolio)
    unquoted = [family.name for family in chosen if not selected_suppliers(rule, family)]
    if len(unquoted) == len(chosen) or (unquoted and families.names and measure is Measure.BACKUP):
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
    if measure is Measure.SHARE and value > 100:
        findings.error(entry, f.RULE_VALUE, "A share cannot be above 100%.", "Give it in percent, from 0 to 100.")
    elif measure is Measure.SHARE and 0 < value < 1:
        findings.warn(entry, f.RULE_VALUE, f"this share is read as {value:g}%, not as {100 * value:g}%.")
    elif measure is Measure.COUNT and not value.is_integer():
        findings.error(entry, f.RULE_VALUE, "A count must be a whole number.", "Correct it.")


def _selection(entry: Entry, field: Field, catalogue: Catalogue, findings: Findings) -> Selection | None:
    if entry.blank(field):
        findings.error(entry, field, f"{field.label} is blank.", f"Write {field.help}")
    if (text := entry.good.get(field)) is None:
        return None
    of_suppliers = field is f.RULE_SUPPLIERS
    pick = _KEYWORDS.get(id_key(text))
    if pick and (of_suppliers or pick is not Pick.CURRENT):
        return Selection(pick)
    known = catalogue.suppliers if of_suppliers else catalogue.families
    names, strangers = _listed(text, known)
    if strangers and of_suppliers and (condition := _CONDITION.fullmatch(text)):
        return _by_column(entry, condition, catalogue, findings)
    for stranger in strangers if names or strangers else [text]:
        findings.unknown(entry, field, stranger, known, "Correct it, or switch the rule off.")
    return None if strangers or not names else Selection(Pick.LISTED, tuple(dict.fromkeys(names)))


def _listed(text: str, known: Names) -> tuple[list[str], list[str]]:
    """Split at commas, except those inside a known name such as "Acme, Inc."."""
    names: list[str] = []
    strangers: list[str] = []
    parts, start = text.split(","), 0
    while start < len(parts):
        for end in range(min(len(parts), start + _MOST_COMMAS_IN_A_NAME), start, -1):
            if name := known.find(",".join(parts[start:end])):
                names.append(name)
                break
        else:
            strangers += filter(None, [parts[start].strip()])
        start = end
    return names, strangers


def _by_column(entry: Entry, condition: re.Match[str], catalogue: Catalogue, findings: Findings) -> Selection | None:
    header, sign, wanted = (part.strip() for part in condition.groups())
    named = (name for name in catalogue.attributes if id_key(header) in (id_key(name), id_key(_UNUSED.sub("", name))))
    column = next(named, None)
    match = match_header(header, f.SUPPLIERS.fields)
    if column is None and match and match.field.name in catalogue.attributes:
        column = match.field.name
    if column is None:
        cure = f"Use one of its filled columns: {listing(catalogue.attributes, 12, 'or')}."
        findings.error(entry, f.RULE_SUPPLIERS, f"Suppliers has no column “{header}”.", cure)
        return None
    if match and match.field.name == column and match.field.choices:
        wanted = match_choice(wanted, match.field) or wanted
    values = catalogue.attributes[column]
    if sign in _ORDERINGS:
        numbers = {name: _number(value) for name, value in values.items()}
        if math.isnan(_number(wanted)) or any(map(math.isnan, numbers.values())):
            findings.error(
                entry, f.RULE_SUPPLIERS, f"“{sign}” needs numbers on both sides.", "Write them like 2.5, or use =."
            )
            return None
        names = tuple(name for name, value in numbers.items() if _ORDERINGS[sign](value, _number(wanted)))
        fault, cure = f"none has {column} {sign} {wanted}", "Change the limit, or switch the rule off."
    else:
        names = tuple(name for name, value in values.items() if id_key(value) == id_key(wanted))
        close = nearest(wanted, values.values())
        fault = f"no {column} is “{wanted}”"
        cure = f"Did you mean “{close}”?" if close else f"It holds {listing(sorted(set(values.values())), 8)}."
        wanted = values[names[0]] if names else wanted
        if names and sign != "=":
            names, fault = (
                tuple(name for name in catalogue.suppliers.entries if name not in names),
                f"every {column} is “{wanted}”",
            )
    if not names:
        findings.error(entry, f.RULE_SUPPLIERS, f"This rule matches no supplier: {fault}.", cure)
        return None
    return Selection(Pick.LISTED, names, f"{_UNUSED.sub('', column)} {sign} {wanted}")


def _number(text: str) -> float:
    return float(text) if re.fullmatch(r"-?\d+(\.\d+)?", text) else math.nan
