-- The three Futamura projections. A specialiser turns an interpreter and a program into compiled
-- code, an interpreter alone into a compiler, and itself into a generator of compilers.
:set types strict
:import mix

-- Arithmetic on one input. The interpreter looks at the program before it takes that input, so
-- `mix` has something to do while the input is still missing.
data Program = Input | Number Nat | Sum Program Program | Product Program Program

let rec interpret =
  Input -> I
| Number n -> K n
| Sum a b -> (x -> interpret a x + interpret b x)
| Product a b -> (x -> interpret a x * interpret b x)

let program = Sum (Product Input Input) (Number 1)

-- The first projection compiles the program. Nothing of the interpreter is left.
let target = mix 'interpret 'program
:sugar unquote target                 -- => x -> x * x + 1

-- The second makes a compiler. A program that is run by `mix` takes quotations itself, so its
-- arguments are quoted twice.
let compiler = mix 'mix ''interpret
:assert unquote compiler 'program == target

-- The third makes a generator, which turns any interpreter into a compiler.
let generator = mix 'mix ''mix
:assert unquote generator ''interpret == compiler

-- All four ways to run the program agree.
interpret program 3                                         -- => 10
unquote target 3                                            -- => 10
unquote (unquote compiler 'program) 3                       -- => 10
unquote (unquote (unquote generator ''interpret) 'program) 3   -- => 10

-- The second and the third gain no speed. `mix` does nothing until it has both of its arguments,
-- so the compiler is just `mix` and the interpreter, now run as combinators.
