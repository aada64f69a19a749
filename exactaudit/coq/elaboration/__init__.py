"""The search for a certificate that proofs/coq/Checker accepts.

Each test here repeats the Coq test of the same name exactly, so what is found will pass.
"""
