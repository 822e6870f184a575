-- Puts 200,000 pseudo-random keys in a search tree, which stays alive, and sums it in order.
:import int
data Tree = Leaf | Node Tree Int Tree
let rec insert tree x = match tree with
  | Leaf -> Node Leaf x Leaf
  | Node l y r -> if x < y then Node (insert l x) y r else Node l y (insert r x)
let rec onto rest = function Leaf -> rest | Node l x r -> onto (x :: onto rest r) l
let keys = take 200000 (iterate (x -> x * 48271 % 2147483647) 1)
foldl (total -> x -> (total * 31 + x) % 1000000007) 0 (onto [] (foldl insert Leaf keys))
