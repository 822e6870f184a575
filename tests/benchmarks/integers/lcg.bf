-- A million turns of Knuth's 64-bit generator, whose products need 128 bits, and a checksum.
:import int
let next x = (x * 6364136223846793005 + 1442695040888963407) % 18446744073709551616
let rec run n x total =
  if n == 0 || total < 0 then total else run (n - 1) (next x) ((total * 31 + x) % 1000000007)
run 1000000 1 0
