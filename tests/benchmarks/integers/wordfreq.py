passage = (
    "it was the best of times it was the worst of times it was the age of wisdom it was the age"
    " of foolishness it was the epoch of belief it was the epoch of incredulity it was the "
    "season of light it was the season of darkness it was the spring of hope it was the winter "
    "of despair we had everything before us we had nothing before us we were all going direct "
    "to heaven we were all going direct the other way "
)


def tally(table, w):
    for entry in table:
        if entry[0] == w:
            entry[1] += 1
            return
    table.append([w, 1])


table = []
for w in (passage * 1500).split():
    tally(table, w)
for w, n in sorted(table, key=lambda e: -e[1])[:5]:
    print(w, n)
