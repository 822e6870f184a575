-- Homework: sorting. Grade it with
--
--   bfcalc --test tests.bf submissions/*.bf
--
-- Run as an ordinary script, it has no submission, and stops at its first test:
-- error: you have not defined `insert`, `sort`

:require insert sort

-- 1. `insert x xs` puts x into the sorted list xs.
:assert insert 2 [] == [2]
:assert insert 2 [1, 3] == [1, 2, 3]
:forall (x : Nat) (xs : List Nat). length (insert x xs) == length xs + 1

-- 2. `sort xs` has the items of xs, smallest first.
let rec ascending = x :: y :: rest -> x <= y && ascending (y :: rest) | _ -> true
let occurrences x xs = length (filter (y -> y == x) xs)

:assert sort [3, 1, 2] == [1, 2, 3]
:forall (xs : List Nat). ascending (sort xs)
:forall (x : Nat) (xs : List Nat). occurrences x (sort xs) == occurrences x xs
