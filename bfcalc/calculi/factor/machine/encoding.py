"""How the machine writes its nodes, stack frames and instructions as 32-bit integers, called cells.

A reference of 0 or more is the index of a node in the heap, and a negative one is an atom. The
first cell of a node says what kind of node it is. For an application that cell is a reference to
the function, and for every other kind it is negative, so one test ends a walk down a spine.

    application   function, argument
    inert         function + INERT, argument      an application known to have no rule at its head
    data          header, field ...               B or a constructor, with up to 7 arguments
    packed        kind, 64-bit value              a number: see packing.py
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

# The top cell of a stack frame says what waits for the value that is being worked out. It is one
# of these four, or else an application that waits for its function, or else a thunk's header:
# then compiled code waits, and the registers that it still needs lie under the header.
BOTTOM = -5  # the evaluation is over
UPDATE = -6  # the black hole under this is to become the value, or a link to it
INSPECT = -7  # the frame under this will take the value apart, so a closure will not do
REMEMBER = -8  # the value is the combinator of the closure under this, which is to keep it

FALSE = -9  # what `Executor.shape` gives for `K I`, which has no header
NO_ATOM = MOVED  # stands for a constructor that the program does not use; no value has it

Y, K, S, F, E, B, NO_MATCH = -10, -11, -12, -13, -14, -15, -16
LAST_ATOM = -(1 << 24)
UNBOUNDED = 1 << 30  # the arity of an atom with no rule. A free variable has arity 0.

# The headers of each kind lie below its constant here, and above the next constant.
DATA = LAST_ATOM  # + 8 * the atom - the number of fields
CLOSURE = -(2 << 27)  # - the address of a block
THUNK = -(3 << 27)  # - the address of a block
LAST_HEADER = -(4 << 27)
INERT = LAST_HEADER - MOST_CELLS
MOST_FIELDS = 7
MOST_BLOCKS = (1 << 27) - 1

# The kinds of packed node. Each is the header of data with two fields, for a number that no atom
# has, so code that only needs to know that a node is a value can take it for data.
INTEGER, DIGITS, NATURAL, CHARACTER = (DATA - 8 * number - 2 for number in (1, 2, 3, 4))
LARGE = -8 * 4  # is added to INTEGER or DIGITS if the value has more than SMALL_BITS
SPELLING = NATURAL + LARGE  # holds a string whose characters are being listed
LAST_PACKED = SPELLING
SMALL_BITS = 62  # besides the sign, so that the sum of two small integers fits in 64 bits
NOT_SMALL = 1 << SMALL_BITS
CODE_POINT_BITS = 21  # a longer character is left to the library


# What a node's first cell says of it. encoding.pxd repeats these, so that C can put them in line.


def is_application(first: int) -> bool:
    """Of a node that is not a link or a black hole. An inert application does not count."""
    return first >= LAST_ATOM


def is_data(first: int) -> bool:
    return CLOSURE < first < DATA


def is_packed(first: int) -> bool:
    return LAST_PACKED <= first < DATA


def is_large(kind: int) -> bool:
    """Whether the value of a packed node is a Python object, which the heap keeps."""
    return kind < CHARACTER


def is_small(value: int) -> bool:
    """Whether an integer, not a cell, can be packed in one node."""
    return -NOT_SMALL < value < NOT_SMALL


def is_closure(first: int) -> bool:
    return THUNK < first <= CLOSURE


def is_thunk(first: int) -> bool:
    return LAST_HEADER < first <= THUNK


def is_inert(first: int) -> bool:
    return first <= LAST_HEADER


def has_block(first: int) -> bool:
    """Whether it is a closure or a thunk."""
    return LAST_HEADER < first <= CLOSURE


def block_of(header: int) -> int:
    return -header & MOST_BLOCKS


def fields_of(header: int) -> int:
    return -header & MOST_FIELDS


def atom_of(header: int) -> int:
    return (header + (-header & MOST_FIELDS) - DATA) >> 3


def data_header(atom: int, fields: int) -> int:
    return DATA + 8 * atom - fields


def is_code_frame(top: int) -> bool:
    """Whether a cell of the stack is the top of a frame in which compiled code waits."""
    return top <= THUNK


# A block is a record that describes a thunk, a closure, a frame, or an entry to a function: the
# values that it holds, and the code that uses them. These are the offsets of its cells.
START = 0  # the address of the code
RESULT = 1  # the register for the value that a frame waits for
SIZE = 2  # how many values it holds
STEPS = 3  # 1 if entering it is itself a call, because its code did nothing but make that call
CONSTANTS = 4  # how many constants its code can reach
EPOCH = 5  # the number of the last major collection that kept those constants
REGISTERS = 6  # from here on: the register for each value, and then that of each constant

# Just before a closure's block is a table of the blocks of its entries. The entry for n arguments
# is at the offset -1 - n, and the one for no arguments builds the combinator.
ENTRIES = 8
IDENTITY = CLOSURE - (1 + ENTRIES)  # the header of every `x -> x`, unless calls are counted

# Arguments are passed in the first registers. Each constant has a register of its own, and the
# register after that has the number of the last major collection that kept it.
MOST_ARGUMENTS = ENTRIES - 1
SPARE = MOST_ARGUMENTS  # the register for a value that is needed only for a moment

# A shorter list of registers is padded with SPARE to this length, because copying a cell too many
# costs less than mispredicting the end of a loop.
FEW = 2

# A major collection asks the processor for the nodes that it will reach this many cells later.
LOOKAHEAD = 64

# Making or reading this many bytes of a large number uses up one cell of the nursery's room.
BYTES_PER_CELL_CHARGED = 64

# The instructions. Each has a method in executor.py, which names its operands.
CASE = 0
SPLIT = 1
SELECT = 2
NEW = 3
APPLY = 4
MOVE = 5
PUSH = 6
JUMP = 7
CALL = 8
RETURN = 9
COUNT = 10
CONSTRUCT = 11
COMPILE = 12  # a stub, which stands for code that has not been needed yet
LEAVE = 13  # hands the reference in SPARE to control.py
COMPUTE = 14
TEST = 15
DEMAND = 16
SPECULATE = 17
NUMERAL = 18
COMPARE = 19
SPELL = 20
PEEL = 21

# The shortcuts that the executor does itself on small integers, by their places in shortcuts.py.
ADD, SUBTRACT, MULTIPLY, DIVIDE, REMAINDER, NEGATE, AT_MOST, EQUAL = range(8)

# What else a shortcut may take or give, besides a kind of packed node.
ONE_CHARACTER, BOOLEAN, PAIR, STRING = range(4)

# When a shortcut's source goes on to evaluate its other operand, given the value of the first.
ALWAYS, UNLESS_ZERO, ABOVE_ONE, NEVER = range(4)

SHORT_WALK = 24  # digits: see `Packer.chain`
LONGEST_SPELLING = 20  # how many characters of a string are listed at once

TALLY_BASE = 1 << 30  # COUNT keeps a tally as two digits in this base

# Every program starts with `LEAVE` and `RETURN SPARE`, at these addresses.
STOP, RETURN_SPARE = 0, 1

# Why the machine stopped.
DONE = 0
PAUSED = 1  # it is out of steps, heap or stack
STUCK = 2  # a free variable is in the way
LOOPS = 3
FAILED = 4  # something needs to look inside the `NoMatch v` on top of the stack
NEEDS_CODE = 5  # it has reached a stub
NEEDS_ENTRY = 6  # a closure has no entry yet for the number of arguments that it was given
CUT = 7  # the normal form has passed the cutoff
TOO_LARGE = 8  # the same, but it is one long run of a unary constructor, such as a number

# The marks that normalisation leaves on a node.
HEAD_NORMAL = 1
VISITED = 2
SHARED = 3  # visited, and then met again

# A run such as `Succ (Succ ...)` counts once against the cutoff. The layers of all the runs in a
# result have a limit of their own, which is this many times the cutoff.
LAYERS_PER_NODE = 20
