"""The Data page: how the files were read, and the ways to correct that."""
