"""Plain typed results, how their numbers read, and how they are asked for."""
