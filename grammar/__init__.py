"""The Lark grammars: one for each calculus, and the terminals they share."""
