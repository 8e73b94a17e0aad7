"""Allowances for floating-point noise."""

SLACK = 1e-9  # relative; absorbs the noise when a capacity equals a demand


def clean(value: float) -> float:
    """Without the noise of converting to tonnes and back."""
    return float(f"{value:.11g}")
