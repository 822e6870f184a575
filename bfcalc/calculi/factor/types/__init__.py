"""Type inference for the blocking factorisation calculus (section 7)."""
