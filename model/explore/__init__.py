"""Questions about a decision, each answered through the same solve."""
