"""The call-by-need machine. docs/internals/performance.md has its design. To read it in order:

encoding     objects, frames and instructions, as integers
program      the code, and the tables that go with it
shortcuts    the library's definitions that have a faster way
captures     what a function takes from its surroundings
loader       from a term to a graph
compiler, builder, matching    from a function to instructions, as they are first needed
heap         memory, and its collector
packing      numbers in one node
reducer      the seven rules, on graphs
executor     the instructions
control      from a reference to its value, by way of those two
normaliser   from values to normal forms
driver       runs all that in slices, within the budget
readback     from a graph to a term
evaluate     what the rest of bfcalc calls
"""
