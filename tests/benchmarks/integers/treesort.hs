-- Puts 200,000 pseudo-random keys in a search tree, which stays alive, and sums it in order.
data Tree = Leaf | Node Tree Integer Tree

insert :: Tree -> Integer -> Tree
insert Leaf x = Node Leaf x Leaf
insert (Node l y r) x = if x < y then Node (insert l x) y r else Node l y (insert r x)

onto :: [Integer] -> Tree -> [Integer]
onto rest Leaf = rest
onto rest (Node l x r) = onto (x : onto rest r) l

main :: IO ()
main = print (foldl (\total x -> (total * 31 + x) `mod` 1000000007) 0 (onto [] tree))
  where
    tree = foldl insert Leaf (take 200000 (iterate (\x -> x * 48271 `mod` 2147483647) 1))
