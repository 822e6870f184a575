"""How the machine holds its data. The heap is an array of integers, with four cells to a node.

    closure         code's number    environment    substitution    (read back as)
    environment     span             rest           value           jump
    substitution    binder's number  rest           image           (read back as)

A closure is code with the meanings of its variables. Once evaluated, its value overwrites it.
An environment is a list of closures, innermost variable first. Its `jump` skips `span` cells, which
makes a look-up logarithmic (Myers 1983). A substitution is a list too, of the closures that stand
for type variables. Reduction never depends on a type, so types are only carried to the result.

The first cell of a node is never an address, and any other cell is one exactly if it is positive.
So the collector need not know what a node is, and a number in one of those cells is complemented.

Three closures use their environment in a way of their own. That of FOLDED holds just the contents.
That of STUCK, a free variable, holds what it has been applied to, latest first. That of a NUMERAL
that is partly unfolded is the number that is left.
"""

# The tags of code. Terms that are not yet values come first, then values, and then what can only be
# an argument: a type, or the `unfold F T` that `unfold F T e` is taken to apply `e` to.
VARIABLE, DEFINITION, APPLY, FOLD, NUMERAL = range(5)
LAMBDA, TYPE_LAMBDA, FOLDED, STUCK = range(5, 9)
TYPE_VARIABLE, CLOSED_TYPE, OPEN_TYPE, UNFOLDING = range(9, 13)

NODE = 4  # cells
CODE, ENVIRONMENT, TYPES, READ_AS = range(NODE)
SPAN, REST, VALUE, JUMP = range(NODE)

EMPTY = 0  # the address of the empty environment and substitution, whose cells are all 0
MOVED = -1  # in the first cell of a node whose second holds its new address

# The stack holds arguments, as addresses; closures that wait to be overwritten, as negated
# addresses; and a BOUNDARY under each run.
BOUNDARY = 0

# The machine pauses with this many cells of heap and stack to spare, for whoever reads its result.
SLACK = 64

NEAR = 8  # a look-up that passes four times as many type variables leaves a shortcut this far in
