"""The bids as a buyer compares them: rank, doubts, why one won, and the price at which another would."""
