"""What the checker of derivations needs from the lambda calculus. Start at rewriting.py."""
