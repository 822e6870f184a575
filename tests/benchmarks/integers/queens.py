def safe(q, b):
    return all(q != c and q != c + d and q != c - d for d, c in enumerate(b, 1))


def queens(n):
    def place(k):
        if k == 0:
            return [[]]
        return [[q, *b] for b in place(k - 1) for q in range(1, n + 1) if safe(q, b)]

    return len(place(n))


print(queens(10))
