"""The table of commands that every calculus has. Their examples are in the default calculus."""

from __future__ import annotations

from functools import partial

from bfcalc.core.commands import NOTHING, PATH, TERM_AND_PATH, WORDS, Command
from bfcalc.workbench import session_commands as state
from bfcalc.workbench import term_commands as terms
from bfcalc.workbench.help import show_help
from bfcalc.workbench.session import Session

STEP_OPTIONS = (
    ("all", "show every step of the calculus, with definitions unfolded"),
    ("order=ORDER", "name, normal or applicative; lambda also has value"),
)
TRACE_OPTIONS = (
    *STEP_OPTIONS,
    ("steps=N", f"stop after N steps, not {terms.TRACE_STEPS}"),
    ("latex", "write the derivation for LaTeX"),
)

OPTIONS = {
    "trace": TRACE_OPTIONS,
    "step": STEP_OPTIONS,
    "desugar": (("stages", "show the term after each stage"),),
    "graph": (("steps=N", "run N steps first"),),
    "env": (("all", "include the prelude"),),
}

RUN_IN_CHECK = ("load", "lang", "set", "reset", "quit", "help")

# fmt: off
TABLE = (
    ("type", "term", terms.type_of, "t", "show the type", ":type unquote"),
    ("whnf", "term", terms.whnf, "t", "evaluate only to a value", ":whnf S K (I K)"),
    ("quote", "term", terms.quote, "t", "write out the quotation", ":quote K S"),
    ("enact", "term", terms.enact, "t", "run the self-evaluator on the quotation", ":enact K S K"),
    ("desugar", "term", terms.desugar, "t", "write out the core term", ":desugar unblock"),
    ("size", "term", terms.size, "t", "measure the core term", ":size unquote"),
    ("assert", "assertion", terms.assertion, "a == b", "compare normal forms; != also works",
     ":assert unquote 'enact == enact"),
    ("trace", "term", terms.trace, "t", "show each step with its rule", ":trace enactSK '(K S K)"),
    ("step", "term", terms.step, "t", "walk through the steps by key", ":step --all S K K x"),
    ("tree", "term", terms.tree, "t", "draw the term", ":tree S (K S) K"),
    ("graph", TERM_AND_PATH, terms.graph, "t FILE", "draw the graph as .dot, .svg or .png",
     ":graph --steps 1 Y (S K) knot.dot"),
    ("stats", "term", terms.stats, "t", "evaluate, and report steps, peak nodes and time",
     ":stats enact 'enact"),
    ("all", NOTHING, state.show_all, "", "show the last result without shortening", ":all"),
    ("info", WORDS, state.info, "NAME", "show a name's type, source and size", ":info unquote"),
    ("env", NOTHING, state.env, "", "list your definitions", ":env --all"),
    ("set", WORDS, state.set_option, "[KEY VALUE]", "change or list the settings", ":set raw on"),
    ("lang", WORDS, state.lang, "[NAME]", "switch calculus; each keeps its definitions",
     ":lang lambda"),
    ("load", PATH, state.load, "FILE", "run a script", ":load notes.bf"),
    ("reload", NOTHING, state.reload, "", "run the loaded scripts afresh", ":reload"),
    ("edit", PATH, state.edit, "[FILE]", "edit a script, then load it", ":edit notes.bf"),
    ("save", PATH, state.save, "FILE", "write your definitions as a script", ":save notes.bf"),
    ("reset", WORDS, state.reset, "[NAME...]", "forget your definitions, or just those", ":reset"),
    ("help", WORDS, show_help, "[TOPIC]", "explain a command or a topic", ":help trace"),
    ("quit", NOTHING, state.leave, "", "leave", ":quit"),
)
# fmt: on


def shared_commands(session: Session) -> list[Command]:
    return [
        Command(
            name,
            takes,
            partial(run, session),
            arguments,
            summary,
            example,
            OPTIONS.get(name, ()),
            name in RUN_IN_CHECK,
        )
        for name, takes, run, arguments, summary, example in TABLE
    ]
