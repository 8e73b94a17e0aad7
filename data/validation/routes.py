"""Transport emissions per tonne: from a supplier's legs, or the route on its row and its offer's, or an estimate."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from data import fields as f
from data.factors import FactorSet
from data.text import id_key
from data.validation.attributes import Bids
from data.validation.cells import Entry, Findings, Names
from data.validation.estimates import Estimates, whereabouts

ByMode = tuple[tuple[str, float], ...]
_ROUTE = frozenset(f.ROUTE)
_VEHICLE = (f.FUEL_FACTOR, f.FUEL_USE, f.CARRIER_FACTOR)
_NO_MODE = "Other"


class Routes:
    def __init__(
        self, bids: Bids, suppliers: Names, factors: FactorSet, estimates: Estimates, findings: Findings
    ) -> None:
        self._bids, self._suppliers, self._estimates = bids, suppliers, estimates
        self._factors, self._findings = factors, findings
        self._is_typed = self._has_stand_ins = False
        self._legs: dict[tuple[str, str], list[Entry]] = defaultdict(list)  # by supplier and family, or ""
        self._worked_out: dict[tuple[int, ...], ByMode] = {}
        self._destinations: dict[tuple[str, object], set[str]] = defaultdict(set)  # by supplier and typed route
        self._worst: dict[str, ByMode | None] = {}  # these two by destination
        self._longest_km: dict[str, float] = defaultdict(float)
        self._used = {"own": False, "standard": False}

    @property
    def known(self) -> bool:
        """Of any offer so far."""
        return self._is_typed or bool(self._estimates.routes)

    @property
    def has_estimates(self) -> bool:
        return self._has_stand_ins or bool(self._estimates.routes)

    def add_legs(self, legs: Iterable[Entry], families: Names, suppliers: Names) -> None:
        for leg in legs:
            if f.ESTIMATED_FOR in leg.good:
                self._estimates.add_saved(suppliers.find(leg.good.get(f.SUPPLIER, "")) or "", leg)
                continue
            supplier = self._findings.resolved(leg, f.SUPPLIER, suppliers)
            family = self._findings.resolved(leg, f.FAMILY, families)
            if supplier and (family or leg.blank(f.FAMILY)):
                self._legs[supplier, family or ""].append(leg)
            self._is_typed = True

    def add_distances(self, rows: Iterable[Entry]) -> None:
        self._is_typed = self._is_typed or any(not row.blank(f.DISTANCE) for row in rows)

    def by_mode(self, family: str, supplier: Entry, *offers: Entry) -> ByMode:
        """`offers` are the offer's row and, for a backup, the row that it follows from before it."""
        if not self._is_typed and not self._estimates.is_wanted:
            return ()
        if (found := self._own_route(family, supplier, offers)) is not None:
            return found
        if (found := self._stand_in(family, [supplier, *offers])) is None and self._is_typed:
            self._typed(family, supplier, offers)  # which reports the blank
        return found or ()

    def _own_route(self, family: str, supplier: Entry, offers: Sequence[Entry]) -> ByMode | None:
        name, rows = supplier.good[f.SUPPLIER], [supplier, *(x for x in offers if not _ROUTE.isdisjoint(x.good))]
        if self._legs_of(name, family) or any(not row.blank(f.DISTANCE) for row in rows):
            return self._typed(family, supplier, offers)
        return self._estimated(family, rows)

    def _legs_of(self, supplier: str, family: str) -> list[Entry]:
        return self._legs.get((supplier, family)) or self._legs.get((supplier, ""), [])

    def _stand_in(self, family: str, rows: list[Entry]) -> ByMode | None:
        """For a supplier whose place is not known, or it would win on emissions by saying nothing.

        That is the worst route to the same place, or the longest one by its own Mode if that is worse.
        """
        if not (to := id_key(self._estimates.destination(family))) or whereabouts(rows[0]).spot:
            return None
        if to not in self._worst:
            found = (route for route in self._routes_to(to) if route is not None)
            self._worst[to] = max(found, key=_kg_per_t, default=None)
        if (worst := self._worst[to]) is None:
            return None
        self._has_stand_ins = True
        if mode := _last(rows, f.MODE):
            cargo = str(_last(rows, f.CARGO) or f.CARGO.default)
            kg_per_t_km = self._factors.kg_per_t_km(mode, cargo, None, None) or 0.0
            return max(worst, ((mode, self._longest_km[to] * kg_per_t_km),), key=_kg_per_t)
        return worst

    def _routes_to(self, to: str) -> Iterator[ByMode | None]:
        for family, by_supplier in self._bids.items():
            if id_key(self._estimates.destination(family)) != to:
                continue
            for name, offers in by_supplier.items():
                supplier = self._suppliers.entries[name]
                yield from (self._own_route(family, supplier, [offer]) for offer in offers if offer.is_primary)

    def _typed(self, family: str, supplier: Entry, offers: Sequence[Entry]) -> ByMode:
        name = supplier.good[f.SUPPLIER]
        own = [offer for offer in offers if not _ROUTE.isdisjoint(offer.good)]
        legs = self._legs_of(name, family)
        self._note_destination(family, name, legs or [supplier, *own])
        key = tuple(map(id, legs or (supplier, *own)))
        if key not in self._worked_out:
            if legs and any(not row.blank(f.DISTANCE) for row in (supplier, *own)):
                self._findings.defaults.append("Where a supplier has Legs, they replace its single Mode and Distance.")
            rows = [supplier, *own]
            cargo = _last(rows, f.CARGO) or f.CARGO.default
            # On a flat sheet the distance belongs on the offer's row, so that is where a blank is reported.
            flat = (
                (origin := offers[-1].row.origin)
                and f.DISTANCE.id in origin.columns
                and _ROUTE.isdisjoint(supplier.good)
            )
            parts = (
                [self._leg([leg], leg, cargo) for leg in legs]
                if legs
                else [self._leg(rows, offers[-1] if own or flat else supplier, f.CARGO.default)]
            )
            found = tuple(part for part in parts if part[1])
            if (legs and any(f.CARGO in row.good for row in own)) or (flat and not legs and not own):
                return found  # it holds for this offer alone
            self._worked_out[key] = found
        return self._worked_out[key]

    def _note_destination(self, family: str, supplier: str, rows: list[Entry]) -> None:
        if to := self._estimates.destination(family):
            route = (id(rows[0]) if rows[0].table is f.LEGS else None, _last(rows, f.DISTANCE), _last(rows, f.MODE))
            self._destinations[supplier, route].add(id_key(to))
            self._note_length(
                family, rows if rows[0].table is f.LEGS else [x for x in rows if f.DISTANCE in x.good][-1:]
            )

    def _note_length(self, family: str, legs: list[Entry]) -> None:
        to, km = id_key(self._estimates.destination(family)), sum(leg.good.get(f.DISTANCE, 0.0) for leg in legs)
        self._longest_km[to] = max(self._longest_km[to], km)

    @property
    def typed_for_several_places(self) -> list[str]:
        """The suppliers with one typed route that counts for goods to different places."""
        return list(dict.fromkeys(name for (name, _), places in self._destinations.items() if len(places) > 1))

    def _estimated(self, family: str, rows: list[Entry]) -> ByMode | None:
        """The fuel and carrier figures in `rows` hold for the legs of their Mode, or else for a single leg."""
        mode, cargo = _last(rows, f.MODE) or "", _last(rows, f.CARGO) or f.CARGO.default
        if not (legs := self._estimates.legs(family, rows[0], mode)):
            return None
        key = (id(legs), *map(id, rows))
        if key not in self._worked_out:
            self._note_length(family, legs)
            before = rows if mode or len(legs) == 1 else []
            parts = (self._leg([*before, leg], leg, cargo) for leg in legs)
            self._worked_out[key] = tuple(part for part in parts if part[1])
        return self._worked_out[key]

    def sources(self) -> str:
        used = [f"the factor set {self._factors}"] if self._used["standard"] else []
        used += ["the fuel or carrier figures in your data"] if self._used["own"] else []
        on_estimates = ", on estimated routes" if self.has_estimates else ""
        return f"Transport emissions use {' and, where given, '.join(used)}{on_estimates}." if used else ""

    def _leg(self, rows: Sequence[Entry], blamed: Entry, cargo: Any) -> tuple[str, float]:
        """Later rows override earlier ones."""
        route: dict[f.Field, Any] = {f.CARGO: cargo}
        for row in rows:
            stale: tuple[f.Field, ...] = ()
            if f.MODE in route and row.good.get(f.MODE, route[f.MODE]) != route[f.MODE]:
                stale = _VEHICLE  # a truck's figures say nothing about a ship
            elif f.MODE in route and row.good.get(f.CARGO, route[f.CARGO]) != route[f.CARGO]:
                stale = (f.FUEL_USE,)
            elif f.FUEL_FACTOR in row.good or f.FUEL_USE in row.good:
                stale = (f.CARRIER_FACTOR,)
            route = {key: value for key, value in route.items() if key not in stale}
            route.update((field, row.good[field]) for field in f.ROUTE if field in row.good)
        if all(row.blank(f.DISTANCE) for row in rows):
            cure = (
                f"Fill it in (0 if nothing is shipped), set {f.DELIVER_TO.name} to have it estimated, "
                "or clear all distances to leave transport emissions out."
            )
            if f.ESTIMATED_FOR in blamed.good:
                cure = "Fill it in, or delete all legs of this route to have it estimated again."
            self._findings.error(blamed, f.DISTANCE, "Distance is blank, though others have one.", cure)
        km = route.get(f.DISTANCE)
        return route.get(f.MODE, _NO_MODE), km * self._kg_per_t_km(route, rows, blamed) if km else 0.0

    def _kg_per_t_km(self, route: dict[f.Field, Any], rows: Sequence[Entry], blamed: Entry) -> float:
        factor, use, carrier = map(route.get, _VEHICLE)
        if carrier is not None or (factor is not None and use is not None):
            self._used["own"] = True
            return float(route[f.FUEL_FACTOR] * route[f.FUEL_USE] if carrier is None else carrier)
        if f.MODE not in route:
            if all(row.blank(f.MODE) for row in rows):
                cure = "Give the Mode (Truck, Rail, Sea or Air), a Carrier factor, or both fuel columns."
                self._findings.error(blamed, f.MODE, "There is a distance, but no mode of transport.", cure)
            return 0.0
        self._used["standard"] = True
        self._used["own"] |= factor is not None or use is not None
        found = self._factors.kg_per_t_km(route[f.MODE], route[f.CARGO], factor, use)
        if found is None:
            problem = f"{self._factors.name} has no fuel figures to complete this one."
            self._findings.error(
                blamed, f.FUEL_USE if factor is None else f.FUEL_FACTOR, problem, "Fill both fuel columns, or neither."
            )
        return found or 0.0


def _kg_per_t(route: ByMode) -> float:
    return sum(kg for _, kg in route)


def _last(rows: Sequence[Entry], field: f.Field) -> Any:
    return next((row.good[field] for row in reversed(rows) if field in row.good), None)
