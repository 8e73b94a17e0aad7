"""The sourcing problem and its solution. Knows nothing of files, pages or charts."""
