"""A result as the figures that pages and reports show."""
