"""The blocking factorisation calculus.

Barry Jay and Jens Palsberg, "Typed Self-Interpretation by Pattern Matching", ICFP 2011. Section
and figure numbers in this package are theirs. To read it in order:

    terms         what the calculus is made of (3.2)
    reduce        its seven rules, and call-by-name evaluation (3.3, Figure 2)
    combinators   how functions, patterns and quotations become operators (4, 5.1, 8)
    parser, resolve, desugar    from text to terms
    types/        inference (7)
    compile, run  how terms get to the machine and back
"""
