"""A second, naive checker of results, written by a model.

Its rules for formats 1 to 3 were written from two pages of docs/ alone. Those for format 4, which
are `subtree`, `mirror` and the test of a symmetry, were not: the model that wrote the first
checker's rules and (G8) wrote them too. So the two checkers could share a mistake there.

It shares no code with exactaudit. Numbers such as (8.4) are the statements of certificates.md,
and such as (G5.3) those of certificates-general.md. It has neither the shortcuts (6.8), (6.9) and
(8.9) nor the limits (10.1) and (G6.1), and it names no rules.
"""
