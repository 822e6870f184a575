"""What the checker of derivations needs from .bf. Start at rewriting.py."""
