"""Type inference for the blocking factorisation calculus (section 7).

docs/internals/type-rules.md has the rules. To read their implementation in order:

    checking       the entry point: types one statement, as the `types` setting asks
    infer          tries each of the `strategies`, and chooses the rule for each form of term
    applications, cases, recursion     those rules, which share a `context`
    patterns, facts                    what a pattern tells its case about types
    solver         decides whether one type may be used as another (Figure 5)
    metacontext    the unknown types, which the solver solves
    events, expectations               afterwards: typed uses that cannot be what was meant
    advice, lookalikes                 warnings about those, and hints for common mistakes
    explain, printer, abbreviations, hovering     errors and types, as the user sees them
"""
