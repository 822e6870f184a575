def chain(n):
    items = [n]
    while n != 1:
        n = n // 2 if n % 2 == 0 else 3 * n + 1
        items.append(n)
    return items


print(max(len(chain(n)) for n in range(1, 30001)))
