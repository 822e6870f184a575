-- The longest of the first 30,000 Collatz sequences, each built as a list and then measured.
chain :: Integer -> [Integer]
chain n = n : if n == 1 then [] else chain (if n `mod` 2 == 0 then n `div` 2 else 3 * n + 1)

main :: IO ()
main = print (foldl max 0 (map (length . chain) [1 .. 30000]))
