"""The commands. Each imports what it needs when it runs."""

from pathlib import Path
from typing import Annotated

from typer import Argument, Exit, Option, Typer

import cupola
from cupola.cli import options as opt
from cupola.cli.terminal import Terminal

app = Typer(
    help="Design concrete and steel domes with fast solvers, and confirm them by finite elements.",
    epilog="Start with: cupola new sphere && cupola run sphere.toml\n\n"
    "Exit status: 0 done, 1 infeasible or not confirmed, 2 bad input, 3 a component is missing, 4 a fault in Cupola.",
    no_args_is_help=True,
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"cupola {cupola.__version__}")
        raise Exit


@app.callback()
def _cupola(
    version: Annotated[bool, Option("--version", callback=_print_version, help="Print the version.")] = False,
) -> None:
    pass


def _beside(file: Path) -> Path:
    return Path(f"{file.stem}-results")


@app.command()
def run(
    file: opt.File,
    output: opt.Folder = None,
    method: opt.SearchMethod = None,
    seed: opt.Seed = 0,
    export: opt.Exports = None,
    workers: opt.Workers = None,
    scheduler: opt.Scheduler = None,
    as_json: opt.AsJson = False,
) -> None:
    """Optimise, confirm by finite elements, and write the report.

    A file with no ranges is checked as it stands. The folder is NAME-results unless -o gives another.
    """
    with Terminal(as_json) as terminal:
        terminal.will_save(output or _beside(file), export, design=True)
        options = terminal.spread(workers, scheduler)
        terminal.deliver(cupola.run(file, method=method, seed=seed, **options))


@app.command("optimize", hidden=True)
@app.command()
def optimise(
    file: opt.File,
    output: opt.Folder = None,
    method: opt.SearchMethod = None,
    seed: opt.Seed = 0,
    export: opt.Exports = None,
    as_json: opt.AsJson = False,
) -> None:
    """Find the cheapest or lightest design by the fast path alone.

    Files are written only with -o or --export.
    """
    with Terminal(as_json) as terminal:
        terminal.will_save(output or (_beside(file) if export else None), export, design=True)
        terminal.deliver(cupola.optimise(file, method=method, seed=seed, progress=terminal.progress))


@app.command("analyze", hidden=True)
@app.command()
def analyse(
    file: opt.File,
    output: opt.Folder = None,
    method: opt.Solver = None,
    export: opt.Exports = None,
    as_json: opt.AsJson = False,
) -> None:
    """Find the forces and checks of one fixed design.

    Files are written only with -o or --export.
    """
    with Terminal(as_json) as terminal:
        terminal.will_save(output or (_beside(file) if export else None), export, design=True)
        terminal.deliver(cupola.analyse(file, method=method, progress=terminal.progress), forces=True)


@app.command()
def verify(
    file: Annotated[Path | None, Argument(metavar="[FILE]", help="Your own problem, with --reference.")] = None,
    output: opt.Folder = None,
    reference: Annotated[Path | None, Option(metavar="TABLE", help="Your own forces, in CSV or xlsx.")] = None,
    case: Annotated[list[str] | None, Option(metavar="NAME", help="Run this case only. Repeat for more.")] = None,
    list_cases: Annotated[bool, Option("--list", help="Print the names and titles of the cases.")] = False,
    export: opt.TableExports = None,
    workers: opt.Workers = None,
    scheduler: opt.Scheduler = None,
    as_json: opt.AsJson = False,
) -> None:
    """Hold both paths against published results, or against your own."""
    with Terminal(as_json) as terminal:
        if list_cases:
            from verification.suite.catalogue import CASES

            titles = {name: listed.title for name, listed in CASES.items()}
            terminal.answer(list(titles), "\n".join(f"{name:<24}{title}" for name, title in titles.items()))
            return
        terminal.will_save(output or Path(f"{file.stem}-verify-results" if file else "verify-results"), export)
        terminal.deliver(cupola.verify(file, reference=reference, cases=case, **terminal.spread(workers, scheduler)))


@app.command()
def sweep(
    file: opt.File,
    vary: Annotated[
        list[str] | None,
        Option(metavar="KEY=VALUES", help="Such as structure.rise=3,4,5 or span=10m:30m:5m. Repeat for more keys."),
    ] = None,
    output: opt.Folder = None,
    analyse: Annotated[bool, Option("--analyse", "--analyze", help="Analyse each point, not optimise.")] = False,
    confirm: opt.Confirm = False,
    column: Annotated[
        list[str] | None, Option(metavar="[TITLE=]PATH", help="Add a column, such as H=forces.dead.edge_H.")
    ] = None,
    method: Annotated[str | None, Option(metavar="M", help="The search method, or with --analyse the solver.")] = None,
    seed: Annotated[int | None, Option(metavar="N", help="The seed of each search.")] = None,
    export: opt.TableExports = None,
    workers: opt.Workers = None,
    scheduler: opt.Scheduler = None,
    as_json: opt.AsJson = False,
) -> None:
    """Vary keys of a problem file, and write a table and charts.

    Options replace the same keys of the file's [sweep] table. The same command resumes an interrupted sweep.
    """
    with Terminal(as_json) as terminal:
        if analyse and confirm:
            raise cupola.InputError("Give --analyse or --confirm. --confirm checks a fixed design as it stands.")
        terminal.will_save(folder := output or Path(f"{file.stem}-sweep-results"), export)
        result = cupola.sweep(
            file,
            _pairs(vary, "--vary"),
            command="analyse" if analyse else "run" if confirm else None,
            method=method,
            seed=seed,
            outputs=_pairs([text if "=" in text else f"{text}={text}" for text in column or []], "--column"),
            folder=folder,
            **terminal.spread(workers, scheduler),
        )
        terminal.deliver(result)


def _pairs(texts: list[str] | None, option: str) -> dict[str, str] | None:
    pairs: dict[str, str] = {}
    for text in texts or []:
        key, _, value = (part.strip() for part in text.partition("="))
        if not (key and value) or key in pairs:
            raise cupola.InputError(f'{option} cannot be "{text}". Write KEY=VALUES, with each key once.')
        pairs[key] = value
    return pairs or None


@app.command()
def compare(
    files: Annotated[list[Path], Argument(metavar="FILE...", help="Problem files, or stored results.")],
    output: opt.Folder = None,
    confirm: opt.Confirm = False,
    seed: opt.Seed = 0,
    export: opt.TableExports = None,
    as_json: opt.AsJson = False,
) -> None:
    """Put designs side by side in cost, mass and embodied carbon."""
    with Terminal(as_json) as terminal:
        terminal.will_save(output or Path("compare-results"), export)
        terminal.deliver(cupola.compare(files, confirm=confirm, seed=seed, progress=terminal.progress))


@app.command()
def inspect(
    file: Annotated[Path, Argument(metavar="FILE", help="A problem file, or a drawing, a mesh or a table.")],
    output: opt.Folder = None,
    unit: Annotated[str | None, Option(metavar="U", help="Of the file's lengths: m, cm, mm, ft or in.")] = None,
    up_axis: Annotated[str | None, Option(metavar="AXIS", help="The axis that points up, such as y or -z.")] = None,
    sheet: Annotated[str | None, Option(metavar="NAME", help="The sheet of a workbook.")] = None,
    as_json: opt.AsJson = False,
) -> None:
    """Show how files are understood, with a picture. Nothing is solved.

    The folder is NAME-inspect-results unless -o gives another.
    """
    with Terminal(as_json) as terminal:
        from cupola.cli.inspection_summary import lines
        from cupola.commands.inspecting import inspect_file

        terminal.will_save(folder := output or Path(f"{file.stem}-inspect-results"), None)
        options = {key: value for key, value in {"unit": unit, "sheet": sheet}.items() if value}
        inspection = inspect_file(file, options, up_axis)
        terminal.answer(inspection.to_dict(), "\n".join(lines(inspection, inspection.save(folder))))
        for line in (*(f"Warning: {warning}" for warning in inspection.warnings), *filter(None, [inspection.fault])):
            terminal.note(line)
        terminal.status = inspection.exit_status


@app.command()
def export(
    result: Annotated[Path, Argument(metavar="RESULT", help="A result.json, or the folder that holds it.")],
    formats: Annotated[list[str], Argument(metavar="FORMAT...", help="pdf, xlsx, csv, dxf, calculix, or all.")],
    output: opt.Folder = None,
    as_json: opt.AsJson = False,
) -> None:
    """Write a stored result as PDF, spreadsheets, DXF or for CalculiX."""
    with Terminal(as_json) as terminal:
        paths = cupola.load_result(result).save(output or (result if result.is_dir() else result.parent), formats)
        terminal.answer({"files": list(map(str, paths))}, "\n".join(map(str, paths)))


@app.command()
def new(
    kind: Annotated[
        str | None, Argument(metavar="KIND", help="sphere, cone, lattice, truss, or an example. Leave out to list all.")
    ] = None,
    path: Annotated[Path | None, Argument(metavar="[FILE]", help="Where to write it, or - to print it.")] = None,
    output: Annotated[Path | None, Option("--output", "-o", metavar="FILE", help="The same as FILE.")] = None,
    as_json: opt.AsJson = False,
) -> None:
    """Write a commented starter file, or a copy of an example."""
    with Terminal(as_json) as terminal:
        from cupola.cli.starters import write_starter

        terminal.answer(*write_starter(kind, output or path))


@app.command()
def doctor(
    install: Annotated[bool, Option("--install", help="Add the finite-element parts to this environment.")] = False,
    cluster: Annotated[bool, Option("--cluster", help="With --install, add dask.distributed too.")] = False,
    check: Annotated[bool, Option(help="Start the solvers to see that they work.", hidden=True)] = True,
    as_json: opt.AsJson = False,
) -> None:
    """Check the installation, or complete it."""
    with Terminal(as_json) as terminal:
        from cupola import doctor, installing

        if install:
            installing.install(["fe", "cluster"] if cluster else ["fe"], terminal.note)
        if check:
            findings = doctor.examine()
            lines = [f"{'ok' if one.ok else 'missing':8} {one.part}: {one.detail}" for one in findings]
            ready = all(one.ok for one in findings if one.needed)
            terminal.answer({"ready": ready, "findings": [vars(one) for one in findings]}, "\n".join(lines))
            terminal.status = 0 if ready else cupola.MissingComponent.exit_status


@app.command()
def serve(
    port: Annotated[int, Option(min=0, max=65535, metavar="N", help="The port. 0 takes any free one.")] = 8765,
    host: Annotated[str, Option(metavar="ADDRESS", help="Any address but loopback needs a token.")] = "127.0.0.1",
    data: Annotated[Path, Option(metavar="DIR", help="The folder for jobs and their files.")] = Path("cupola-jobs"),
    token: Annotated[
        str | None, Option(envvar="CUPOLA_TOKEN", metavar="SECRET", help="The secret that clients must send.")
    ] = None,
    workers: Annotated[int | None, Option(min=1, metavar="N", help="Jobs that run at once.")] = None,
    time_limit: Annotated[float, Option(min=0.1, metavar="SECONDS", help="The longest that a job may run.")] = 1800,
    scheduler: opt.Scheduler = None,
) -> None:
    """Start the web page and the HTTP API."""
    with Terminal(as_json=False) as terminal:
        from cupola.service.server import serve
        from cupola.service.settings import Limits, Settings

        if not time_limit < 1e9:
            raise cupola.InputError(f"--time-limit is {time_limit}. Give a number of seconds.")
        limits = Limits(job_seconds=time_limit)
        serve(Settings(data.absolute(), host, port, token or None, workers, scheduler, limits), terminal.note)
