"""A team's work, kept in SQLite: its history, and its scenarios."""
