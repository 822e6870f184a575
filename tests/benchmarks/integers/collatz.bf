-- The longest of the first 30,000 Collatz sequences, each built as a list and then measured.
:import int
let rec chain n = n :: (if n == 1 then [] else chain (if n % 2 == 0 then n / 2 else 3 * n + 1))
foldl max 0 (map (n -> length (chain n)) (range 1 30000))
