"""Checks derivations in any calculus that has a `Rewriting`. Start at checker.py."""
