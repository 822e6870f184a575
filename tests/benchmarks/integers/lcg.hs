-- A million turns of Knuth's 64-bit generator, whose products need 128 bits, and a checksum.
next :: Integer -> Integer
next x = (x * 6364136223846793005 + 1442695040888963407) `mod` 18446744073709551616

run :: Integer -> Integer -> Integer -> Integer
run n x total =
  if n == 0 || total < 0 then total else run (n - 1) (next x) ((total * 31 + x) `mod` 1000000007)

main :: IO ()
main = print (run 1000000 1 0)
