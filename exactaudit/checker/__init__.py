"""The trusted part: checks a result with gmpy2 and the standard library alone.

Copy this folder anywhere and run `python -m checker RESULT.json`. A number such as (8.4) names the
statement that a function decides, in docs/methods/certificates.md; one such as (G5.3) is in
certificates-general.md, and (F3.1) in certificates-facts.md. Begin with result.py.
"""

from .result import FORMAT, FORMAT_2, FORMAT_3, FORMAT_4, check_result

__all__ = ["FORMAT", "FORMAT_2", "FORMAT_3", "FORMAT_4", "check_result"]
