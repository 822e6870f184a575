"""System F-omega-mu-i, from Brown and Palsberg, "Typed Self-Evaluation via Intensional Type
Functions" (POPL 2017). Figures and sections cited in this package are that paper's.

    syntax, parser          text to surface syntax
    kinds, types, terms     the grammar of Figure 7
    equivalence             its type equivalence, and the comparison of terms
    formation               its type and term formation, on core terms
    kinding, checker        the same rules made bidirectional, from surface syntax to core
    sugar, quotation        pairs and numerals; Figure 12
    reduce                  Figure 7's reduction: the reference, which drives traces
    machine                 to the call-by-need machine and back
    folding, printer        core terms to text
"""

from bfcalc.core.compiled import use_build

COMPILED = use_build(__path__[0])
