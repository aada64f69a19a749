"""The public functions and objects that join an analysis to its ways of output."""
