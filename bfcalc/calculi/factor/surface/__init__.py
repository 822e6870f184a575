"""From text to terms, in four steps:

parser.py     text to a parse tree (tree.py)
rows.py       gives each `|` in that tree to its case
resolve.py    looks up the names and expands most sugar, which gives surface syntax (syntax.py)
desugar.py    surface syntax to core terms
"""
