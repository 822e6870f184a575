"""The hints that .bf gives for a slip, or for a habit from OCaml, Haskell or Standard ML.

A key is what the user typed, or an example of it. Three kinds of key are looked up as they stand,
so a new row is all that they need: a symbol that the parser refuses, a name that is not defined,
and `type NAME` for a type that is not defined. The other keys are used by the code that spots them.
"""

from __future__ import annotations

_FORM = (
    "`{}` is read as a form only where a term starts, only if each `|` in it follows\n"
    "a case that can fail, and only while you do not use {} as a name"
)
_MATCH = _FORM.format("match t with p -> s", "`match` or `with`")
_CASE = _FORM.format("case t of p -> s", "`case` or `of`")
_DATA = "a type with constructors is written `data T A = Dot | Box Nat A`"
_IMPORT = 'write `:import lists` for a library, or `:import "file.bf"` for a file of yours'
_MODULE = 'there are no modules: leave this out, and load a file with `:import "file.bf"`'
_CLASS = "there are no type classes: leave this out; `==` and printing work on all data"
_FAIL = "`:import text` defines `error`, which stops the program with a message"
_PRINT = "a term on a line of its own prints its value, and `:print` writes a string"
_INT = "write `Nat`, or `Int` after `:import int`"
_NO_FLOATS = "there are only whole numbers: `Nat`, and `Int` after `:import int`"

# The words that start a statement in another language, and mean nothing here.
FOREIGN_STATEMENTS = {
    **dict.fromkeys(("import", "open", "include"), _IMPORT),
    **dict.fromkeys(("module", "structure"), _MODULE),
    **dict.fromkeys(("class", "instance", "deriving"), _CLASS),
    **dict.fromkeys(("newtype", "datatype"), _DATA),
    "exception": f"there are no exceptions; {_FAIL}",
}

HINTS = {
    # Symbols
    "/=": "write `!=`",
    "<>": "write `!=`, or `++` to join lists",
    "=>": "write `->`",
    "=<": "write `<=`",
    "≤": "write `<=`",
    "≥": "write `>=`",
    "∧": "write `&&`",
    "∨": "write `||`",
    "¬": "write `not`",
    "×": "write `*`, or `(A, B)` for the type of a pair",
    "÷": "write `/`",
    "//": "write `/` to divide, or `--` to start a comment",
    "**": "`:import lists` defines `pow`",
    "(*": "a comment is `{- ... -}`",
    "/*": "a comment is `{- ... -}`",
    "..": "`:import lists` defines `range`; `iterate Succ 1` counts for ever",
    "|>": "write `x |> f` as `f x`",
    "<|": "write `f <| g x` as `f (g x)`",
    "$": "write `f $ g x` as `f (g x)`",
    "@@": "write `f @@ g x` as `f (g x)`",
    "∘": "compose with a function: `x -> f (g x)`",
    "@": "write `++` to join lists; a pattern has no `@`: `whole -> match whole with p -> s`",
    "!!": "`:import lists` defines `nth`, as in `nth 0 xs`",
    "!": "write `not` to negate; there are no references",
    ":=": "nothing can be assigned to; a definition is `let x = t`",
    "<-": "there is no `do` and no list comprehension: use `let`, `map` and `filter`",
    ">>=": "there are no monads built in: define a function such as `bind`",
    "`": "a function goes before its arguments: write `f a b`; `div` is `/` and `mod` is `%`",
    "{": "there are no records: use a tuple, or `data Point = Point Nat Nat`",
    "()": "there is no unit value: leave it out, or declare `data Unit = Unit`",
    ";": "leave it out: a statement ends with its line, or with `;;`",
    # Words that are keywords only in their whole form
    "match": _MATCH,
    "with": _MATCH,
    "case": _CASE,
    "of": _CASE,
    "fun": _FORM.format("fun x -> t", "`fun`"),
    "function": _FORM.format("function p -> s", "`function`"),
    # Other languages' keywords
    "when": "a guard is written `p if c -> s`",
    "as": "name the whole value first, and then match it: `whole -> match whole with p -> s`",
    "where": "write `let x = a in b`",
    "otherwise": "the last case is written `_ -> s`",
    "begin": "group with round brackets",
    "end": "leave it out: a `let` or a `match` has no `end`, and brackets group",
    "do": "there is no `do`: name each step with `let x = a in b`",
    "fn": "a function is written `fun x -> t`",
    "lambda": "a function is written `fun x -> t`",
    "andalso": "write `&&`",
    "orelse": "write `||`",
    **FOREIGN_STATEMENTS,
    "try": "there are no exceptions: return an `Option`",
    "assert": "a test is a command: `:assert a == b`",
    # Other languages' names
    "mod": "write `a % b`",
    "rem": "write `a % b`",
    "div": "write `a / b`",
    "True": "write `true`",
    "False": "write `false`",
    "Just": "write `Some`",
    "Nothing": "write `None`",
    "id": "write `I`",
    "const": "write `K`",
    "succ": "write `Succ`",
    "rev": "write `reverse`",
    "hd": "`:import lists` defines `head`",
    "tl": "`:import lists` defines `tail`",
    "mem": "`:import lists` defines `elem`",
    "exists": "`:import lists` defines `any`",
    "for_all": "`:import lists` defines `all`",
    "assoc": "`:import lists` defines `lookup`",
    "fold_left": "`:import lists` defines `foldl`",
    "fold_right": "write `foldr f z xs`, with the list last",
    "show": "`:import text` defines `showNumber`",
    "string_of_int": "`:import text` defines `showNumber`",
    "failwith": _FAIL,
    "raise": _FAIL,
    "undefined": _FAIL,
    "print": _PRINT,
    "putStrLn": _PRINT,
    "print_int": _PRINT,
    "print_string": _PRINT,
    "print_endline": _PRINT,
    "printf": _PRINT,
    # Other languages' types
    "type of": "a constructor's fields follow it directly: `Some A`",
    "type deriving": _CLASS,
    "type int": _INT,
    "type Integer": _INT,
    "type float": _NO_FLOATS,
    "type Float": _NO_FLOATS,
    "type Double": _NO_FLOATS,
    "type list": "write `List A`, with the argument last",
    "type option": "write `Option A`, with the argument last",
    "type Maybe": "write `Option`, whose constructors are `None` and `Some`",
    "type Either": "declare it: `data Either A B = Left A | Right B`",
    # Definitions and declarations
    "f x = t": "write `let {name} ... =`, or `let rec {name} ... =` if it calls itself",
    "f 0 = t": "a function has one equation, with cases: `let rec {name} = function p -> s | ...`",
    "let a = s b = t": "each definition has its own `let`: `let a = s in let b = t in u`",
    "let a and b": "write `let rec`, or a `let` for each",
    "type (1)": "write `type (0) = ...`",
    "let f = f": "for recursion, write `let rec {name}`",
    "let (>>=)": "give the function a name; only the built-in operators can be redefined",
    "let Some x =": "to take a value apart, put the pattern in brackets: `let ({name} ...) =`",
    "let x :: xs =": "a pattern here needs brackets, `(x :: xs)`, and a type follows a single `:`",
    "let f x | c =": "a guard belongs to a case: `let f = function x if c -> s | x -> t`",
    "f :: T": "types are inferred: leave it out, or put it in the definition, `let {name} : T =`",
    "type t = A | C": _DATA,
    "type 'a t": "a type's parameters follow its name, with no `'`: `data Tree A`, `List A`",
    "[A]": "the types of lists and tuples are `List A` and `(A, B)`",
    "Eq a =>": "there are no type classes: leave out the constraint",
    # Terms
    "List.map": "write just `{name}`, if `:env --all` lists it; otherwise define it yourself",
    "List.nth": "write just `{name}`, after `:import {library}`",
    "List.concat": "`:import lists` defines `flatten`",
    "List.sort": "`:import lists` defines `sortWith`, as in `sortWith compare xs`",
    "String.concat": "`:import text` defines `join`",
    "String.length": "write `length (explode s)`, after `:import text`",
    "'c'": 'write the string "{character}"',
    "a <+> b": "use a function with a name; `:help` shows the operators that there are",
    "t : T": "a term with its type needs brackets: `(t : T)`",
    "s b = t": "to compare, write `==`; a second definition needs its own `let`, after an `in`",
    "f . g": "compose with a function: `x -> f (g x)`",
    "f.g": "compose with a function, `x -> f (g x)`; take data apart with a pattern",
    "1.5": _NO_FLOATS,
    "(+ 1)": "a section is written as a function: `(x -> x + 1)`",
    "a < b < c": "join them with `&&`, or add brackets",
    "a = b": "to compare, write `==`",
    "a, b": "a tuple needs brackets: `(a, b)`",
    "a; b": "terms have no effects to put in order: write `let x = a in b`, or two statements",
    "[a; b]": "commas separate the items of a list: `[a, b]`",
    "f [g x]": "square brackets make a list; to group, use round ones",
    "s k k": "operators are upper case: did you mean {name}?",
    "t :: T": "`{name}` is a type, and an annotation is written `(t : {name})`",
    r"\q": r"the escapes are \n \t \r \" \\ and \u{3bb}",
    "-1": "`:import int` gives signed integers",
    # Patterns
    "a | b": "a case is `p -> s`",
    "p | q -> s": "each case has one pattern, and `_ -> s` takes all that is left",
    "(x:xs)": "`:` gives a type; to build or match a list, write `x :: xs`",
    "let f true =": "`true` and `false` test a Bool only in a case: `function true -> s | ...`",
    "n + 1 -> s": "a pattern has only operators, constructors, literals, quotations and variables",
    "K x y -> s": "{name} reduces here; to match its quotation, write `B {name}`",
    "(x, x)": "to compare two values, bind both and use `==` in a guard: `(x, y) if x == y -> s`",
    # Type errors
    "2 ^ 10": "`^` joins strings; for a power, `:import lists` defines `pow`",
    '"a" + "b"': "`+` adds numbers; strings are joined by `^`, and lists by `++`",
    'length "abc"': "a string is not a list; `:import text` defines `explode`, which makes it one",
    '"a" ++ "b"': "`++` joins lists; strings are joined by `^`",
    "[1] ^ [2]": "`^` joins strings; lists are joined by `++`",
    'sort ["b", "a"]': "only numbers are ordered so; `lists` has `compare` and `sortWith compare`",
    "sortBy compare": "`compare` gives an `Ordering`, not a `Bool`; sort with `sortWith compare`",
}
