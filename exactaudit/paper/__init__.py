"""The paper's subproblems in SymPy, and worked examples that follow its derivation."""
