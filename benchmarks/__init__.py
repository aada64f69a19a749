"""Benchmarks. Run them with `python -m benchmarks`; docs/methods/benchmarks.md has the figures."""
