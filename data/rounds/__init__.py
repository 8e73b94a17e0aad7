"""A further round of bidding: feedback to the suppliers, their new prices, and what those moved."""
