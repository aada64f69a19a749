"""The trusted part: checks a result with gmpy2 and the standard library alone.

Copy this folder anywhere and run `python -m checker RESULT.json`. A number such as (8.4) names the
statement in docs/methods/certificates.md that a function decides, and one such as (G5.3) that in
docs/methods/certificates-general.md, and (F3.1) that in docs/methods/certificates-facts.md. Begin with result.py.
"""

from .result import FORMAT, FORMAT_2, FORMAT_3, check_result

__all__ = ["FORMAT", "FORMAT_2", "FORMAT_3", "check_result"]
