"""Floors and special points: the mathematics that the solvers and the analyses share."""
