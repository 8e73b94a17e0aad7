"""Canonical tables to a frozen problem, or to every reason why not."""
