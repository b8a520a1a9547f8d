"""The examples of the manual. docs/architecture.md says how each kind of block is run."""

import doctest
import re
import runpy
import shlex
import shutil
import tomllib
from pathlib import Path

import pytest
from markdown_it import MarkdownIt
from typer.main import get_command

from cupola.cli.commands import app
from cupola.reading.problems import load_problem

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SLOW_PAGES = ("api", "shells", "studies")
PROGRAMS = ("cupola", "scripts/cupola")
LOOSELY = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.stem)


def tokens(page):
    return MarkdownIt().enable("table").parse(page.read_text(encoding="utf-8"))


def run_session(text, command):
    steps = [step.partition("\n")[::2] for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]]
    for (line, shown), (after, status) in zip(steps, [*steps[1:], ("", "")], strict=True):
        if line == "echo $?":
            continue
        program, *arguments = shlex.split(line, comments=True)
        assert program in PROGRAMS, f"Only cupola can be run. Put this in an sh block: {line}"
        done = command(*arguments)
        assert done.exit_code == (int(status) if after == "echo $?" else 0), f"$ {line}\n{done.output}"
        printed = done.stdout or done.stderr
        matches = doctest.OutputChecker().check_output(shown, printed, LOOSELY)
        assert matches or not shown.strip(), f"$ {line}\n{printed}"


def parse_commands(text):
    group = get_command(app)
    for line in re.findall(r"(?:^|&&\s)(?:\w+=\S+ )*(?:scripts/)?cupola (\w.*?)(?=\s[&|>]|$)", text, re.MULTILINE):
        name, *arguments = shlex.split(line, comments=True)
        group.commands[name].make_context(name, [word for word in arguments if word != "--help"])


def run_python_session(text, names):
    example, report = doctest.DocTestParser().get_doctest(text, names, "example", None, 0), []
    outcome = doctest.DocTestRunner(optionflags=LOOSELY, verbose=False).run(
        example, out=report.append, clear_globs=False
    )
    assert outcome.attempted and not outcome.failed, "".join(report)
    names.update(example.globs)


@pytest.mark.parametrize(
    "page",
    [pytest.param(page, marks=[pytest.mark.slow] * (page.stem in SLOW_PAGES), id=page.stem) for page in PAGES],
)
def test_examples(page, command, tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    names, problems = {}, []
    for block in (token for token in tokens(page) if token.type == "fence"):
        language, title = block.info.partition(" ")[0], re.search(r'title="(.+?)"', block.info)
        if title:
            (tmp_path / title[1]).write_text(block.content, encoding="utf-8")
            problems += [title[1]] * (language == "toml")
        elif language == "toml":
            tomllib.loads(block.content)
        elif language == "console":
            run_session(block.content, command)
        elif language == "sh":
            parse_commands(block.content)
        elif language == "pycon":
            run_python_session(block.content, names)
        elif language == "python":
            exec(compile(block.content, f"{page.name}, line {block.map[0] + 1}", "exec"), names)
    for name in problems:
        load_problem(name)


def anchors(page):
    found = tokens(page)
    titles = (found[index + 1].content for index, token in enumerate(found) if token.type == "heading_open")
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@each_page
def test_links_lead_somewhere(page):
    inline = [child for token in tokens(page) for child in token.children or []]
    for link in filter(None, (token.attrGet("href") or token.attrGet("src") for token in inline)):
        if "://" not in link:
            path, _, anchor = link.partition("#")
            target = page.parent / path if path else page
            assert target.exists() and (not anchor or anchor in anchors(target)), link


def test_the_tables_of_keys_are_those_of_the_models():
    script = runpy.run_path(ROOT / "scripts/problem_reference.py")
    text = script["PAGE"].read_text(encoding="utf-8")
    assert script["renewed"](text) == text, "Run: scripts/python base scripts/problem_reference.py"
    assert script["renewed"](text.replace("| 30 mm |", "| 35 mm |")) == text != text.replace("| 30 mm |", "")


def test_a_wrong_example_is_caught(command):
    for session in ("$ cupola --version\ncupola 0.0.0\n", "$ cupola run none.toml\n"):
        with pytest.raises(AssertionError):
            run_session(session, command)
    with pytest.raises(Exception, match="No such option"):
        parse_commands("cupola new sphere && cupola run sphere.toml --quickly\n")
    with pytest.raises(AssertionError, match="Got"):
        run_python_session(">>> 1 + 1\n3\n", {})
