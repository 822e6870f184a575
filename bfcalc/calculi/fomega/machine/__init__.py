"""The call-by-need machine. To read it in order:

encoding     code and nodes, as integers
heap         the nodes, and their collector
compiler     from a term to code
reducer      the steps
driver       runs the steps in slices, within the budget
evaluate     reads back a normal form
snapshot     reads back a run that has not finished
"""
