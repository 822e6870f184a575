"""What every calculus stands on: sources, errors, limits, parsing and the Calculus protocol."""
