"""The flags of the command line, and its help."""

from __future__ import annotations

import argparse
import os
from collections.abc import Callable
from typing import Any

from bfcalc.calculi import LANGUAGES, language_of
from bfcalc.core.settings import OPTIONS, SWITCH, Option, Settings


def read_flags(arguments: list[str], text_mark: str) -> dict[str, Any]:
    """Each `-e TEXT` comes as one word that starts with the mark, and is listed with the files."""
    parser = _parser()
    flags = parser.parse_intermixed_args(arguments)
    if flags.e:  # it was joined to another flag, as in -ie
        parser.error("write -e as a word of its own")
    if flags.install_kernel and len(arguments) > 1:
        parser.error("--install-kernel takes nothing else; a notebook has :lang and :set")
    if (flags.stdio or flags.clientProcessId is not None) and not flags.lsp:
        parser.error("--stdio and --clientProcessId go with --lsp")
    if flags.lsp and (flags.files or flags.interactive):
        parser.error("--lsp runs nothing; the editor names the files to check")
    if misuse := _misuse_of_test(flags, text_mark):
        parser.error(misuse)
    return vars(flags)


def _misuse_of_test(flags: argparse.Namespace, text_mark: str) -> str | None:
    if flags.test is None:
        return None if flags.junit is None else "--junit needs --test"
    if flags.check or flags.interactive or flags.lsp:
        return "--test does not go with --check, -i or --lsp"
    if any(word == "-" or word.startswith(text_mark) for word in (flags.test, *flags.files)):
        return "--test takes files, and not -e or standard input"
    inputs = map(os.path.realpath, (flags.test, *flags.files))
    if flags.junit and (language_of(flags.junit) or os.path.realpath(flags.junit) in inputs):
        return f"--junit would overwrite the script {flags.junit}"
    return None


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="bfcalc",
        usage="bfcalc [options] [FILE | -e TEXT]...\n"
        "       bfcalc [options] --test TESTS [SUBMISSION...]",
        description="Run programs in calculi that interpret themselves. Files and texts run in the "
        "order given. With neither, bfcalc starts a prompt, where :help lists the commands.",
        epilog="The exit status is 0 for success, 1 for an error in the program, 2 for wrong "
        "usage, 3 if a limit was reached or a term loops, and 130 after an interrupt.",
        allow_abbrev=False,
        formatter_class=lambda prog: argparse.HelpFormatter(prog, max_help_position=32, width=100),
    )
    add = parser.add_argument
    add("files", nargs="*", metavar="FILE", help="a script to run; - is standard input")
    add("-e", metavar="TEXT", help="statements to run; may be repeated")
    add("-i", dest="interactive", action="store_true", help="stay at the prompt afterwards")
    add("--lang", metavar="NAME", choices=LANGUAGES, help=f"the calculus: {', '.join(LANGUAGES)}")
    add("--confined", action="store_true", help="let no statement use a file or raise a limit")
    add("--test", metavar="TESTS", help="grade each SUBMISSION by the tests in the file TESTS")
    add("--junit", metavar="FILE", help="with --test, write the results as JUnit XML too")
    for option in OPTIONS.values():
        name, default = option.name, getattr(Settings, option.name)
        flag, summary, unset = f"--{name}", option.summary, argparse.SUPPRESS
        if option.values != SWITCH:
            summary += "" if default is None else f" (default: {default})"
            add(flag, metavar=option.values, type=_checked(option), default=unset, help=summary)
        elif default:
            add(f"--no-{name}", dest=name, action="store_false", help=f"do not {summary}")
        else:
            add(flag, action="store_true", help=summary)
    add("--install-kernel", action="store_true", help="register the Jupyter kernel for this user")
    add("--lsp", action="store_true", help="be a language server, for an editor to talk to")
    # The Language Server Protocol recommends these two, so some editors add them unasked.
    add("--stdio", action="store_true", help=argparse.SUPPRESS)
    add("--clientProcessId", type=int, help=argparse.SUPPRESS)
    add("--version", action="store_true", help="show the version, and whether it was compiled")
    return parser


def _checked(option: Option) -> Callable[[str], object]:
    def parse(word: str) -> object:
        try:
            return option.parse(word)
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None

    return parse
