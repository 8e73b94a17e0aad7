"""Questions about a decision, most of them answered by solving changed copies of the problem."""
