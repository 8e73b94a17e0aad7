"""Transport emissions per tonne, from an offer's route or its supplier's."""

from typing import Any

from data import fields as f
from data.factors import FUELS
from data.validation.cells import Entry, Findings

_ROUTE = frozenset(f.ROUTE)


class Routes:
    def __init__(self, offers: list[tuple[Entry, Entry]], findings: Findings) -> None:
        """`offers` pairs each offer row with its supplier's row."""
        self._findings = findings
        self._by_supplier: dict[int, float] = {}
        self._standard_fuel = False
        self.known = any(not (offer.blank(f.DISTANCE) and supplier.blank(f.DISTANCE)) for offer, supplier in offers)

    def kg_per_t(self, offer: Entry, supplier: Entry, *inherited: Entry) -> float:
        """`inherited` rows lie between the two: the primary row, for a backup row."""
        if not self.known:
            return 0.0
        rows = [row for row in (*inherited, offer) if not _ROUTE.isdisjoint(row.good)]
        if rows:
            return self._work_out([supplier, *rows], rows[-1])
        if id(supplier) not in self._by_supplier:
            on_own_sheet = (
                not all(map(supplier.blank, f.ROUTE))
                or not offer.row.origin
                or f.DISTANCE.name not in offer.row.origin.columns
            )
            if not on_own_sheet:
                return self._work_out([offer], offer)
            self._by_supplier[id(supplier)] = self._work_out([supplier], supplier)
        return self._by_supplier[id(supplier)]

    def _work_out(self, rows: list[Entry], blamed: Entry) -> float:
        route = {f.CARGO: f.CARGO.default}
        for row in rows:
            # A truck's fuel figures say nothing about a ship.
            if row.good.get(f.MODE, route.get(f.MODE)) != route.get(f.MODE) and f.MODE in route:
                route = {key: value for key, value in route.items() if key not in (f.FUEL_FACTOR, f.FUEL_USE)}
            elif row.good.get(f.CARGO, route[f.CARGO]) != route[f.CARGO] and f.MODE in route:
                route.pop(f.FUEL_USE, None)
            route.update((field, row.good[field]) for field in f.ROUTE if field in row.good)
        values: dict[f.Field, Any] = route
        if f.DISTANCE not in values:
            if all(row.blank(f.DISTANCE) for row in rows):
                cure = "Fill it in (0 if nothing is shipped), or clear the column to leave transport emissions out."
                self._findings.error(blamed, f.DISTANCE, "Distance is blank, though other suppliers have one.", cure)
            return 0.0
        if values[f.DISTANCE] and not (f.FUEL_FACTOR in values and f.FUEL_USE in values):
            if f.MODE not in values:
                if all(row.blank(f.MODE) for row in rows):
                    cure = "Give the Mode (Truck, Rail, Sea or Air), or fill both fuel columns."
                    self._findings.error(blamed, f.MODE, "There is a distance, but no mode of transport.", cure)
                return 0.0
            fuel = FUELS[values[f.MODE]]
            values = {f.FUEL_FACTOR: fuel.kg_co2e_per_unit, f.FUEL_USE: fuel.units_per_t_km[values[f.CARGO]], **values}
            if not self._standard_fuel:
                self._standard_fuel = True
                self._findings.defaults.append("Blank fuel columns follow from Mode and Cargo (Volume, unless given).")
        return float(values[f.DISTANCE] and values[f.FUEL_FACTOR] * values[f.FUEL_USE] * values[f.DISTANCE])
