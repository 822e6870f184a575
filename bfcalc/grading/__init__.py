"""`bfcalc --test`, which grades submissions against a file of tests.

`handover` says what the tests see of a submission, and `marking` runs them on one. `worker` does
that in another process, for one submission after another. `report` and `junit` write the results.
"""
