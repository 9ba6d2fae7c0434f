"""All that is inferred from recorded values. Nothing that is exact depends on it."""
