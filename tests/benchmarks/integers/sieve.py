from itertools import count


def without(p, xs):
    return filter(lambda x: x % p != 0, xs)


xs = count(2)
for _ in range(3000):
    xs = without(next(xs), xs)
print(next(xs))
