"""Mutation testing of the checker: `python -m tests.checker.mutation --help`. It needs `fork`."""
