"""The lambda calculus in the files of Elsa, Ranjit Jhala's checker of reductions."""
