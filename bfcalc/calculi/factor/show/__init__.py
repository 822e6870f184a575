"""From terms to text.

printer      writes a term, with or without literals, quotations and names
folding      finds the definitions that a part of a result is equal to
display      chooses among those ways of writing, and among those names
stages       `:desugar --stages`
call_steps   the reduction rules by which a whole call is one step
trace        `:trace` and `:step`
profile      `:profile`
failures     the error for a failed match
callers      which of the user's definitions led to it
"""
