"""Strategies that can be played as written. The method is in docs/methods/policy-method.md."""
