"""Each solver minimises one stage over the compiled form. None of them knows a business constraint."""
