"""The features of a sourcing problem: its constraints and its goals, each stated once in terms of the form.

A family constraint narrows one family's `Choices`. A linking constraint yields `Row`s. Each module lists its own, in
the order in which `model/compile.py` applies them. Each commercial term has a module of its own.
"""
