"""The preemptive goal programme: which stages are solved, in what order, and what is done to the last plan."""
