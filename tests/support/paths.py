from model.programme import search
from model.solvers.decomposition import solver


def use_path(monkeypatch, *, fast):
    """Send even the smallest problem down one path. A tiny first shortlist makes the fast one widen it."""
    monkeypatch.setattr(search, "PRICED_FROM_OFFERS", 0 if fast else 10**9)
    monkeypatch.setattr(solver, "FIRST_SHORTLIST", 1)
    monkeypatch.setattr(search, "_searches", {})
