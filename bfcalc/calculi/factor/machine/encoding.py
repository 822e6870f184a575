"""How objects, frames and instructions are written as 32-bit integers.

A reference of 0 or more is the index of a node, and a negative one is an atom. A node's first cell
says what it is. All that is not an application is negative there, so one test ends a walk down a
spine.

    application   function, argument
    inert         function + INERT, argument      an application, known to have no rule at its head
    data          header, field ...               B or a constructor, with up to 7 arguments
    closure       header, combinator, value ...   a function; its combinator is made on demand
    thunk         header, value ...               an expression that has not been needed yet
    black hole    BLACK_HOLE, minus its room      a node whose value is being worked out
    link          LINK, reference                 a node that has been reduced to another

A node's room is the number of cells after its first.
"""

MOST_CELLS = 1 << 30

NOTHING = -1  # no reference
LINK = -2
BLACK_HOLE = -3
MOVED = -4  # the collector has copied the node to where its second cell says

# Frames, by their top cell. An application that waits for its function is a frame of one cell, and
# code that waits for a value is its live registers under a thunk's header.
BOTTOM = -5
UPDATE = -6  # on a black hole, which is to become the value, or a link to it
INSPECT = -7  # on a frame that will take the value apart
REMEMBER = -8  # on a closure, of which the value is the combinator

FALSE = -9  # in place of a header, for `K I`

Y, K, S, F, E, B, NO_MATCH = -10, -11, -12, -13, -14, -15, -16
LAST_ATOM = -(1 << 24)
UNBOUNDED = 1 << 30  # the arity of an atom with no rule. A free variable has arity 0.

# Each kind of header runs down to the next.
DATA = LAST_ATOM  # + 8 * the atom - the number of fields
CLOSURE = -(2 << 27)  # - the address of a block
THUNK = -(3 << 27)  # - the address of a block
LAST_HEADER = -(4 << 27)
INERT = LAST_HEADER - MOST_CELLS
MOST_FIELDS = 7  # and the mask that takes their number from minus a header
MOST_BLOCKS = (1 << 27) - 1  # and the mask that takes an address from minus a header

# A block describes a thunk, a closure, a frame or a function's entry. These are its cells.
START = 0  # where its code is
RESULT = 1  # the register for the value that a frame waits for
SIZE = 2  # how many values it holds
STEPS = 3  # 1 if its code was only a call, which entering it now makes at once
CONSTANTS = 4  # how many constants its code can reach
EPOCH = 5  # the last collection that kept those constants
REGISTERS = 6  # the list of the values' registers, and then the constants'
# A closure's block comes after its entries, and has the one for n arguments at - 1 - n.
ENTRIES = 8
IDENTITY = CLOSURE - (1 + ENTRIES)  # the header of every `x -> x`, unless calls are counted

# Arguments go in the first registers. A constant has its own, and the next holds its EPOCH.
MOST_ARGUMENTS = ENTRIES - 1
SPARE = MOST_ARGUMENTS  # for a value in passing

# A list of registers is padded with SPARE to this length. To copy a cell too many costs less than
# to mispredict the end of a loop.
FEW = 2

# Cells by which fetching runs ahead of a major collection's scan. A heap ends with more to spare.
LOOKAHEAD = 64

# Instructions, with their operands. `again` is a block that repeats the instruction once the
# register has been evaluated. Moves are a count and a list of pairs of registers: to, from.
CASE = 0  # register, again, fields' first register, pairs of shape and code, NOTHING, other code
SPLIT = 1  # register, again, components' first register, code for an atom, code for a compound
SELECT = 2  # register, again, code for `K`, code for `K I`, other code
NEW = 3  # register, header, count, list of registers
APPLY = 4  # register, function's register, argument's register
MOVE = 5  # to, from
PUSH = 6  # header, count, list of registers
JUMP = 7  # code, entry's block, moves
CALL = 8  # function's register, again, count of arguments, moves
RETURN = 9  # register
COUNT = 10  # first of two registers for a tally, in base TALLY_BASE
CONSTRUCT = 11  # header, count, list of registers; returns the data
COMPILE = 12  # stands for code that has not been needed yet
LEAVE = 13  # gives up control, with the reference in SPARE
TALLY_BASE = 1 << 30

# All code starts with LEAVE and RETURN SPARE, at these addresses.
STOP, RETURN_SPARE = 0, 1

# Why the machine stopped.
DONE = 0
PAUSED = 1  # it is out of steps, heap or stack
STUCK = 2  # a free variable is in the way
LOOPS = 3
FAILED = 4  # something needs to look inside the `NoMatch v` on top of the stack
NEEDS_CODE = 5
NEEDS_ENTRY = 6
CUT = 7  # the normal form has passed the cutoff
TOO_LARGE = 8  # one run of a unary constructor has

# What normalisation knows of a node.
HEAD_NORMAL = 1
VISITED = 2
SHARED = 3  # visited, and met again

LAYERS_PER_NODE = 20  # runs may have this many times the cutoff in layers, all together
