"""The kernel, through Jupyter's own clients."""

from xml.etree import ElementTree

import pytest

from support import ROOT

NEEDS = "the kernel's tests need bfcalc[notebook], jupyter_kernel_test and nbclient"
pytest.importorskip("ipykernel", reason=NEEDS)
jupyter_kernel_test = pytest.importorskip("jupyter_kernel_test", reason=NEEDS)
nbclient = pytest.importorskip("nbclient", reason=NEEDS)

import nbformat  # noqa: E402
from jupyter_client.manager import start_new_kernel  # noqa: E402

pytestmark = pytest.mark.usefixtures("installed_kernel")

PATIENCE = 120  # seconds


class TestJupytersOwnSuite(jupyter_kernel_test.KernelTests):
    kernel_name = language_name = "bfcalc"
    file_extension = ".bf"
    code_hello_world = ':print "hello, world"'
    code_stderr = "let w = x -> x x"
    code_generate_error = "let a = nope"
    code_inspect_sample = "unquote"
    code_execute_result = ({"code": "fact 3", "result": "6"},)
    code_display_data = (
        {"code": ":trace K S K", "mime": "text/html"},
        {"code": ":tree K S", "mime": "image/svg+xml"},
        {"code": ":graph K S", "mime": "image/svg+xml"},
    )
    completion_samples = ({"text": "unquot", "matches": {"unquote"}},)
    complete_code_samples = ("K", "let a = K", "let a = nope")
    invalid_code_samples = (")", "K\nlet = 1", ":nope")
    incomplete_code_samples = ("let a =", "(K")
    # The kernel has no pager, keeps no history, and has no statement that clears a cell.
    test_pager = test_history = test_clear_output = None


class Notebook:
    def __init__(self, folder):
        self.manager, self.client = start_new_kernel(kernel_name="bfcalc", cwd=folder)

    def run(self, code, on_output=lambda: None, **options):
        """The cell's outputs, each with its `kind`."""
        outputs = []

        def keep(message):
            if message["msg_type"] not in ("status", "execute_input"):
                outputs.append({"kind": message["msg_type"], **message["content"]})
                on_output()

        self.reply = self.client.execute_interactive(
            code, output_hook=keep, timeout=PATIENCE, stop_on_error=False, **options
        )["content"]
        return outputs

    def value(self, code):
        return self.run(code)[-1]["data"]["text/plain"]

    def ask(self, what, *arguments):
        return getattr(self.client, what)(*arguments, reply=True, timeout=PATIENCE)["content"]


@pytest.fixture(scope="module")
def started(installed_kernel, tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    (folder / "beside.bf").write_text("let near = 7")
    (folder / "json.py").write_text("raise SystemExit")
    notebook = Notebook(folder)
    yield notebook
    notebook.client.stop_channels()
    notebook.manager.shutdown_kernel()


@pytest.fixture
def notebook(started):
    started.run(":reset\n:lang bf")
    return started


def test_a_cell_is_a_script_and_definitions_persist(notebook):
    defined, first, second = notebook.run(":import beside\nlet a = near + 1\na\na + 1")
    assert (defined["name"], defined["text"]) == ("stdout", "a : Nat\n")
    assert [each["data"] for each in (first, second)] == [{"text/plain": "8"}, {"text/plain": "9"}]
    assert notebook.run("let b = a * 2\nb", silent=True) == []
    assert notebook.value("b") == "16"


def test_an_error_has_its_caret_and_stops_the_cell(notebook):
    _, error = notebook.run("let a = 1\nlet b = K nope\nlet a = 2")
    assert (error["ename"], notebook.reply["status"]) == ("ScopeError", "error")
    assert error["traceback"][:3] == [
        f"<cell {notebook.reply['execution_count']}>:2:11: error: unknown name `nope`",
        "    let b = K nope",
        "              ^^^^",
    ]
    assert notebook.value("a") == "1"


def test_interrupting_keeps_every_definition(notebook):
    notebook.run("let earlier = 1\nlet rec spin n = spin (not n)")
    interruptions = [notebook.manager.interrupt_kernel]

    def interrupt_once():
        while interruptions:
            interruptions.pop()()

    outputs = notebook.run("let just = 2\nspin true", interrupt_once)
    assert outputs[-1]["ename"] == "Interrupted"
    assert notebook.value("earlier + just") == "3"


def test_tab_and_shift_tab(notebook):
    notebook.run("-- Twice as much.\nlet double n = n + n")
    found = notebook.ask("complete", 'K "😀" (doub 2)', 11)
    assert (found["matches"], found["cursor_start"], found["cursor_end"]) == (["double"], 7, 11)
    assert notebook.ask("complete", "let local = K\nloca")["matches"] == ["local"]
    assert notebook.ask("complete", ":load besi")["matches"] == ["beside.bf"]
    [info] = notebook.run(":info double")
    assert notebook.ask("inspect", "double 2", 3)["data"] == {"text/plain": info["text"].strip()}
    assert not notebook.ask("inspect", "nope")["found"]


@pytest.mark.parametrize(
    ("language", "term", "redex"),
    [
        ("bf", "K S K", "K S K"),
        ("lambda", r"f ((\x. x) y)", r"((\x. x) y)"),
        ("archon", r"(\n x. x) y", r"(\n x. x) y"),
        ("fomega", r"(\x:Nat. x) five", r"(\x:Nat. x) five"),
    ],
)
def test_traces_and_pictures_in_each_calculus(notebook, language, term, redex):
    outputs = notebook.run(f":lang {language}\n:trace {term}\n:tree {term}\n:graph {term}")
    trace, tree, graph = (each["data"] for each in outputs if each["kind"] == "display_data")
    assert ElementTree.fromstring(trace["text/html"]).find(".//mark").text == redex
    assert "^" * len(redex) in trace["text/plain"]
    for picture in tree, graph:
        root = ElementTree.fromstring(picture["image/svg+xml"]).find(".//{*}text").text
        assert picture["text/plain"].startswith(root)


def test_users_text_stays_text(notebook):
    string = '"<b>$x$</b> &amp;"'
    value, trace, *_ = notebook.run(f"{string}\n:trace K {string} S")
    assert value["data"] == {"text/plain": string}
    assert ElementTree.fromstring(trace["data"]["text/html"]).find(".//mark").text.count(string)


def test_a_long_result_is_shortened_until_asked_for(notebook):
    value, note = notebook.run("[" + "1, " * 2000 + "1]")
    assert len(value["data"]["text/plain"]) < 2100
    assert ":all" in note["text"]
    assert len(notebook.value(":all")) > 6000


def test_the_example_notebook_gives_the_outputs_that_it_shows():
    def outputs(book):
        def without_numbers(output):
            return {key: value for key, value in output.items() if key != "execution_count"}

        return [list(map(without_numbers, cell.get("outputs", ()))) for cell in book.cells]

    book = nbformat.read(ROOT / "docs/examples/paper.ipynb", as_version=4)
    shown = outputs(book)
    nbclient.NotebookClient(book, timeout=PATIENCE, coalesce_streams=True).execute()
    assert outputs(book) == shown
    assert sum(map(len, shown)) > 10


def test_a_term_in_a_python_notebook():
    code = "from bfcalc import *\nbf = Interpreter()\n[bf.term('2'), bf.term(\"'(K S)\")]"
    book = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    nbclient.NotebookClient(book, timeout=PATIENCE, kernel_name="python3").execute()
    assert book.cells[0].outputs[0].data == {"text/plain": "[2, '(K S)]"}


def test_user_expressions_are_answered_and_change_nothing(notebook):
    asked = {"good": "Some (seven + 1)", "bad": "1 / 0", "warned": "(x -> x x) I"}
    outputs = notebook.run("let seven = 7\n3", user_expressions=asked)
    good, bad, warned = map(notebook.reply["user_expressions"].get, asked)
    assert good == {"status": "ok", "data": {"text/plain": "Some 8"}, "metadata": {}}
    assert (bad["status"], bad["evalue"]) == ("error", "division by zero")
    assert warned["data"] == {"text/plain": "I"}
    assert [each["kind"] for each in outputs] == ["stream", "execute_result"]
    assert notebook.value("it") == "3"
