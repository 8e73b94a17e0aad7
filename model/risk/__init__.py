"""Supplier risk scores from weighted ratings: our adaptation of the paper's first phase."""
