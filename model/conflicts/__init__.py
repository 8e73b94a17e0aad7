"""Why there is no plan, and which values would give one."""
