"""The sets of transport emission factors in factor_sets/. A new file there is a new choice."""

import tomllib
from pathlib import Path
from typing import Any, NamedTuple


class FactorSet(NamedTuple):
    name: str
    source: str
    year: int
    scope: str
    modes: dict[str, dict[str, Any]]

    def kg_per_t_km(self, mode: str, cargo: str, fuel_factor: float | None, fuel_use: float | None) -> float | None:
        """The buyer's own fuel figure replaces ours. None where it has no counterpart, in a set without fuels."""
        figures = self.modes[mode]
        if "fuel_factor" not in figures:
            return sum(figures[cargo]) if fuel_factor is None and fuel_use is None else None
        factor = figures["fuel_factor"] if fuel_factor is None else fuel_factor
        return float(factor * (figures[cargo] if fuel_use is None else fuel_use))

    def __str__(self) -> str:
        return f"{self.name} ({self.source}; {self.year}; {self.scope})"


_FILES = sorted(Path(__file__).with_name("factor_sets").glob("*.toml"))
FACTOR_SETS = {found.name: found for found in (FactorSet(**tomllib.loads(file.read_text("utf-8"))) for file in _FILES)}
