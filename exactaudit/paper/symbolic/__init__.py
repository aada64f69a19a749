"""The paper's problems as SymPy expressions. SymPy derives here, and decides nothing."""
