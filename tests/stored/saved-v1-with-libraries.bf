:lang bf

:set notation words

let compare a b = a <= b

data Order = LT | GT

:import lists

:import int

let rec even = 0 -> true | n -> odd (n - 1) and odd = 0 -> false | n -> even (n - 1)

pow 2 70

let big = it + 1

let first = function Some true -> true | None -> 0

:reset first

let pick xs = match xs with x :: _ if even x -> GT | _ -> LT

:lang lambda

:set notation compact

D = \fx.f(fx)

:lang bf
