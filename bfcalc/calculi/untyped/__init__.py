"""The untyped lambda calculus, with the representation of terms from Mogensen (1992)."""
