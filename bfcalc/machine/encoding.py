"""How combinator graphs and compiled functions are written as 32-bit integers.

A reference is even. If it is 0 or more, it is the index of a node: two cells, function and
argument. If it is negative, it is an atom. An odd first cell marks a node as special.
"""

LINK = -1  # the node has been reduced to what its second cell refers to
MOVED = -3  # the collector has copied the node to where its second cell says
INERT = 1  # added to the first cell once the head is known to be B or a constructor

Y, K, S, F, E, B, NO_MATCH = -6, -8, -10, -12, -14, -16, -18
FIRST_OTHER_ATOM = -20
NOTHING = -4  # equal to no reference, with or without the INERT mark

# An atom's arity, if it has no rule. Variables and functions have arity 0: they are not factorable.
UNBOUNDED = 1 << 30

# A function's code starts with two cells: how many values it captures, and where the code that
# builds its combinator is (0 until that is needed). Register 0 has the argument, the next registers
# have the captured values, and an operand is a register or an atom.
HEADER = 2
SPLIT = 0  # register, first of two registers for the components, where to go if it is an atom
IS = 1  # register, atom, where to go if it is anything else
BUILD = 2  # node count, their first register, two operands for each; the last is the result
RETURN = 3  # operand

# Why the machine stopped.
DONE = 0
PAUSED = 1  # it is out of steps, heap or stack
STUCK = 2  # a free variable is in the way
LOOPS = 3
FAILED = 4  # something needs the value of `NoMatch v`; v is on top of the stack
NEEDS_COMBINATOR = 5  # of the function on top of the stack
CUT = 6  # the normal form has passed the cutoff

# What normalisation knows of a node.
HEAD_NORMAL = 1
VISITED = 2
