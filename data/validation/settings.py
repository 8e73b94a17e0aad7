"""The Settings table, and the problem that it completes."""

from typing import Any

from data import fields as f
from data.fields import Field
from data.tables import Tables
from data.text import nearest
from data.validation.aims import build_aims
from data.validation.cells import Entry, Findings
from data.validation.families import GIVE_WEIGHTS, remarks_on_fractions
from data.validation.portfolio import Catalogue
from model.inputs.weighting import in_mixed_units
from model.problem import AverageBy, BuyExtra, Carbon, Goal, Noun, Problem, Scheme, Sourcing

_BY_NAME = {field.name: field for field in f.SETTING_FIELDS}
_PRICED_PER_KG = 1.0  # a carbon price below this is rare per tonne, and usual per kg
_PRICED_ABSURDLY = 5000.0
_LONGEST_WORD = 30


def read_settings(tables: Tables, findings: Findings) -> dict[Field, tuple[Any, Entry]]:
    given: dict[Field, tuple[Any, Entry]] = {}
    for entry in findings.entries(tables, f.SETTINGS):
        name = entry.good.get(f.SETTING)
        if name is None:
            continue
        if name not in _BY_NAME:
            close = nearest(name, _BY_NAME, 0.5)
            cure = f"Did you mean “{close}”?" if close else "The template lists them all. Correct or delete this row."
            findings.error(entry, f.SETTING, "This is not a known setting.", cure)
        elif not entry.blank(f.VALUE):
            value = findings.checked(entry, f.VALUE, _BY_NAME[name], entry.row.get(f.VALUE))
            if value is not None and given.setdefault(_BY_NAME[name], (value, entry))[0] != value:
                findings.error(entry, f.VALUE, f"{name} is set twice.", "Keep one row.")
    return given


def with_settings(
    catalogue: Catalogue, tables: Tables, given: dict[Field, tuple[Any, Entry]], findings: Findings
) -> Problem:
    def value(field: Field) -> Any:
        return given[field][0] if field in given else field.default

    if f.WEIGHT_T in given and f.WEIGHT_SHARE in given:
        findings.error(given[f.WEIGHT_T][1], f.VALUE, "The backup weight is given twice, in t and in %.", "Clear one.")
    sourcing = Sourcing(
        max_primaries=value(f.MAX_PRIMARIES),
        backups=value(f.BACKUPS),
        backup_weight_share=value(f.WEIGHT_SHARE) / 100 if f.WEIGHT_SHARE in given else None,
        backup_weight_t=value(f.WEIGHT_T),
        backup_price_step=value(f.PRICE_STEP) / 100,
        backup_lead_time_step=value(f.LEAD_TIME_STEP) / 100,
        backup_fixed_cost_step=value(f.FIXED_COST_STEP) / 100,
        minimum_share=value(f.MINIMUM_SHARE) / 100,
        backup_cover=value(f.BACKUP_COVER) / 100,
        backup_abroad=value(f.BACKUP_ABROAD) == "yes",
        buy_extra=BuyExtra(value(f.BUY_EXTRA)),
        average_by=AverageBy(value(f.AVERAGE_BY)) if f.AVERAGE_BY in given else None,
        whole_units=value(f.WHOLE_UNITS) == "yes",
    )
    price = float(value(f.CARBON_PRICE))
    scheme = Scheme(value(f.SCHEME) or (Scheme.CAP_AND_TRADE if price else Scheme.NONE))
    problem = Problem(
        catalogue.portfolio,
        sourcing,
        carbon=Carbon(scheme, price, value(f.CARBON_CAP)),
        aims=build_aims(tables, catalogue.portfolio.measured, findings),
        give=value(f.GIVE) / 100,
        tolerance=value(f.TOLERANCE) / 100,
        time_limit_s=float(value(f.TIME_LIMIT)),
        currency=value(f.CURRENCY),
        noun=Noun(value(f.FAMILY_WORD)[:_LONGEST_WORD]),
    )
    if sourcing.backup_abroad:
        _need_countries(catalogue, findings)
    for field, (amount, entry) in given.items():
        if field.kind is f.Kind.PERCENT and field not in (f.GIVE, f.TOLERANCE) and 0 < abs(amount) < 1:
            findings.warn(entry, f.VALUE, f"{field.label} is read as {amount:g}%, not as {100 * amount:g}%.")
    if sourcing.average_by is AverageBy.QUANTITY and in_mixed_units(problem.portfolio.families):
        remark = f"families are in different units, which then count one for one in averages and shares. {GIVE_WEIGHTS}"
        findings.warn(given[f.AVERAGE_BY][1], f.VALUE, remark)
    findings.warnings += remarks_on_fractions(problem)
    _suspect_carbon(problem, given, findings)
    _note_defaults(problem, catalogue, set(given), findings)
    return problem


def _need_countries(catalogue: Catalogue, findings: Findings) -> None:
    for name in catalogue.portfolio.bidders:
        if (entry := catalogue.suppliers.entries[name]).blank(f.COUNTRY):
            cure = f"Fill it in, or set “{f.BACKUP_ABROAD.name}” to no."
            findings.error(entry, f.COUNTRY, f"Backups must be in another country, but {name} has none.", cure)


def _suspect_carbon(problem: Problem, given: dict[Field, tuple[Any, Entry]], findings: Findings) -> None:
    carbon = problem.carbon
    if 0 < carbon.price_per_t < _PRICED_PER_KG:
        remark = "the carbon price looks like a price per kg. It is read per tonne of CO2e."
        findings.warn(given[f.CARBON_PRICE][1], f.VALUE, remark)
    elif carbon.price_per_t > _PRICED_ABSURDLY and problem.currency in ("USD", "EUR", "GBP", "CHF", "$"):
        remark = "the carbon price is far above any market's. It is read per tonne of CO2e, so check its unit."
        findings.warn(given[f.CARBON_PRICE][1], f.VALUE, remark)
    for field, used in ((f.CARBON_PRICE, carbon.scheme.has_price), (f.CARBON_CAP, carbon.scheme.has_cap)):
        if not used and field in given and given[field][0]:
            findings.defaults.append(f"{field.label} plays no part under the carbon scheme “{carbon.scheme}”.")


def _note_defaults(problem: Problem, catalogue: Catalogue, given: set[Field], findings: Findings) -> None:
    """Only the defaults that bear on this plan."""
    families, sourcing = problem.portfolio.families, problem.sourcing
    wanted = [f.CURRENCY, f.BACKUPS]
    has_backups = sourcing.backups or any(family.backups for family in families)
    if has_backups and any(len(o.backup_quotes) < max(1, sourcing.backups) for x in families for o in x.offers):
        wanted += [f.PRICE_STEP, f.LEAD_TIME_STEP, f.FIXED_COST_STEP]
    if Goal.EMISSIONS in problem.portfolio.measured and problem.carbon.scheme.has_cap:
        wanted.append(f.CARBON_CAP)
    used = [f"{field.name} = {field.when_blank}" for field in wanted if field not in given]
    if f.MAX_PRIMARIES not in given:
        used.append(f"Suppliers per {problem.noun.one} = {f.MAX_PRIMARIES.when_blank}")
    if f.FACTOR_SET not in given and f.FACTOR_SET.when_blank in catalogue.transport_sources:
        used.append(f"{f.FACTOR_SET.name} = {f.FACTOR_SET.default}")
    if f.SCHEME not in given and problem.carbon.price_per_t:
        used.append(f"{f.SCHEME.name} = {problem.carbon.scheme}")
    if used:
        findings.defaults.append(f"Default settings used: {'; '.join(used)}.")
