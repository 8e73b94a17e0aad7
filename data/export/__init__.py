"""Workbooks, reports and JSON."""
