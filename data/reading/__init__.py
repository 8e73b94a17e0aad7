"""Sheets as buyers lay them out, to the canonical tables."""
