"""The CPU time of an interpreter, against that of its specialisation to one program."""

import time
from pathlib import Path

from bfcalc import Interpreter

SUBJECTS = Path(__file__).with_name("programs") / "subjects.bf"
CALLS = 1_000_000


def main():
    interpreter = Interpreter(length=None)
    interpreter.run(f":import mix\n{SUBJECTS.read_text()}")

    def text_of(statement):
        return interpreter.run(statement)[0].text

    print(f"{CALLS:,} calls, on inputs from 0 to 3")
    residual = "unquote (specialise 'run 'prog)"
    interpreter.run(f"let from_source = {text_of(f':sugar {residual}')}")
    interpreter.run("let rec inputs = 0 :: 1 :: 2 :: 3 :: inputs")
    interpreter.run("let rec is_even = 0 -> true | 1 -> false | Succ (Succ n) -> is_even n")

    def seconds(function):
        started = time.process_time()
        parity = f"is_even (sum (map ({function}) (take {CALLS} inputs)))"
        assert text_of(f"if {parity} then 1 else 0") == "1"
        return time.process_time() - started

    functions = {
        "the loop alone": "I",
        "the interpreter, as source": "run prog",
        "the residual, as combinators": residual,
        "the residual's :sugar text, as source": "from_source",
    }
    rounds = [[seconds(function) for function in functions.values()] for _ in range(5)]
    for name, times in zip(functions, zip(*rounds, strict=True), strict=True):
        print(f"{name}: {min(times):.2f} s")


if __name__ == "__main__":
    main()
