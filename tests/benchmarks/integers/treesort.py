def insert(tree, x):
    if tree is None:
        return None, x, None
    left, y, right = tree
    return (insert(left, x), y, right) if x < y else (left, y, insert(right, x))


def in_order(tree):
    if tree is not None:
        yield from in_order(tree[0])
        yield tree[1]
        yield from in_order(tree[2])


tree, key, total = None, 1, 0
for _ in range(200000):
    tree, key = insert(tree, key), key * 48271 % 2147483647
for key in in_order(tree):
    total = (total * 31 + key) % 1000000007
print(total)
