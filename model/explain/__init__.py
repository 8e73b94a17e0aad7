"""Why the plan is what it is, found by solving changed copies of the problem."""
