"""The business constraints and the goals, each stated once, in terms of the compiled form.

A family constraint narrows one family's `Choices`. A linking constraint yields `Row`s. Each module lists its own, in
the order in which `model/compile.py` applies them.
"""
