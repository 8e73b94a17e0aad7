"""Shares a test's seeds between the quick suite and the slow one."""

import pytest


def seeds(*bounds):
    """`make test` takes the first tenth, and `make test-slow` the rest."""
    every = range(*bounds)
    return [pytest.param(seed, marks=pytest.mark.slow if 10 * n >= len(every) else ()) for n, seed in enumerate(every)]
