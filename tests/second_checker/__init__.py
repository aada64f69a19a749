"""A second, naive checker of results, written by a model from docs/certificates.md alone.

It shares no code with exactaudit. Numbers such as (8.4) are the statements of that page. It has
neither the shortcuts (6.8), (6.9) and (8.9) nor the limits (10.1), and it names no rules.
"""
