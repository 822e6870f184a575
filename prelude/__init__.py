"""The library of each calculus, written in that calculus."""
