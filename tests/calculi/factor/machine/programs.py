"""Generates programs that are typed by construction, and so compute and come to an end."""

NAT, BOOL, LIST, PAIR, UNARY, BINARY = range(6)

LEAVES = {
    NAT: ["0", "1", "2", "3"],
    BOOL: ["true", "false", "(a -> b -> b)", "(unquote 'false)"],
    LIST: ["[]", "[2, 0, 1]", "(take 3 (Y (Cons 1)))"],
    PAIR: ["(Pair 1 2)"],
    UNARY: ["Succ", "pred", "I", "(K 1)", "(add 2)"],
    BINARY: ["add", "sub", "K", "(K I)"],
}

# A hole names a kind, and then any variables that it may use, each with its kind's letter first.
FORMS = {
    NAT: [
        "{N} + {N}",
        "{N} - {N}",
        "{U} {N}",
        "{W} {N} {N}",
        "length {L}",
        "foldr {W} {N} {L}",
        "fst {P}",
        "(Pair N1 N2 -> {N N1 N2}) {P}",
        "(0 -> {N} | 2 -> {N} | Succ N1 -> {N N1}) {N}",
        "([] -> {N} | [N1] -> {N N1} | Cons 0 L1 -> {N L1} | Cons N1 L1 -> {N N1 L1}) {L}",
        "(Pair 0 N1 -> {N N1} | Pair N1 0 -> {N N1} | P1 -> {N P1}) (Pair {N} {N})",
        "let rec go = Zero -> {N} | Succ N1 -> (N2 -> {N N1 N2}) (go N1) in go {N}",
        "let rec go N2 = [] -> N2 | Cons N1 L1 -> go {N N1 N2} L1 in go {N} {L}",
        "fst (Y (p -> Pair (0 -> {N} | Succ k -> snd p k) (N1 -> {U N1} (fst p N1)))) {N}",
        "(a -> b -> c -> d -> e -> f -> g -> N1 -> N2 -> {N N1 N2}) K K K K K K K {N} {N}",
        "(B _ _ _ _ _ _ N1 _ N2 -> {N N1 N2}) (B K K K K K K {N} K {N})",
        "(f N1 -> (g N2 -> {N N1 N2} | _ -> 0) f) (B {N} {N})",
        "S {W} {U} {N}",
        "F {N} {N} (K {U})",
        "depth 3 {U}",
        "depth 4 {W}",
        "(c -> depth 5 (N1 -> snd (c N1) + {N N1})) (Pair {N})",
        "let U1 = {U} in U1 {N} + depth 3 U1 + U1 {N U1}",
    ],
    BOOL: [
        "leq {N} {N}",
        "{B} && {B}",
        "{B} || {B}",
        "not {B}",
        "equal {L} {L}",
        "(K -> true | K _ -> false | _ -> {B}) {U}",
        "E {N} {N} true false",
    ],
    LIST: [
        "Cons {N} {L}",
        "map {U} {L}",
        "map ({W} {N}) {L}",
        "map fst (map (Pair {N}) {L})",
        "foldr append [] (Y (_ -> N1 -> map (Cons N1)) {N} [{L}, {L}])",
        "filter (N1 -> {B N1}) {L}",
        "append {L} {L}",
        "reverse {L}",
        "take 3 (iterate {U} {N})",
        "let rec xs = Cons {N} (map {U} xs) in take 3 xs",
    ],
    PAIR: [
        "Pair {N} {N}",
        "(c -> c {N}) (Pair {N})",
        "(f N1 -> f {N N1}) {P}",
        "(c N1 -> let rec go = Zero -> c {N N1} | Succ k -> go k in go {N}) {P}",
    ],
    UNARY: [
        "N1 -> {N N1}",
        "{W} {N}",
        "N1 -> {U} N1",
        "0 -> {N} | {U}",
        "F {U} pred I",
        "(f x -> f x | _ -> pred) {U}",
        "let rec go = Zero -> {N} | Succ N1 -> {U N1} (go N1) in go",
    ],
    BINARY: ["N1 -> N2 -> {N N1 N2}", "N1 -> {U N1}", "0 -> {U} | Succ N1 -> {U N1}"],
}

# It looks at the top of anything, a function included, along both components.
DEFINITIONS = """
let rec depth = Zero -> _ -> 0
  | Succ n -> (S _ -> 0 | K x -> depth n x | x y -> Succ (depth n x) + depth n y | _ -> 0)
"""

LETTERS = "NBLPUW"


def random_text(rng, kind, scope=(), depth=4):
    letter = LETTERS[kind]
    if depth <= 0 or rng.random() < 0.05:
        variables = [each for each in scope if each[0] == letter.lower()]
        return rng.choice(variables * 3 + LEAVES[kind])
    bound = rng.choice(LETTERS)
    anywhere = [
        f"let {bound}1 = {{{bound}}} in {{{letter} {bound}1}}",
        f"if {{B}} then {{{letter}}} else {{{letter}}}",
    ]
    form = rng.choice(anywhere if rng.random() < 0.25 else FORMS[kind])
    for each in LETTERS:
        for number in "12":
            form = form.replace(each + number, f"{each.lower()}{number}_{depth}")
    pieces = form.replace("}", "{").split("{")
    for index in range(1, len(pieces), 2):
        wanted, *variables = pieces[index].split()
        below = depth - rng.randint(1, 2)
        pieces[index] = random_text(rng, LETTERS.index(wanted), (*scope, *variables), below)
    return f"({''.join(pieces)})"
