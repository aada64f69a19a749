"""How the optimum moves: exactly with the cost of punishment, or on a grid of any one number."""
