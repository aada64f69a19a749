"""The content of worked examples and derivations."""
