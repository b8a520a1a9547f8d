"""The loads of a shell, for their drawings and working."""

import numpy as np

from cupola.reports.display import Display
from cupola.reports.document import Section, Table
from cupola.reports.loads import ShownLoad, load_blocks
from designcodes.actions.shell_cases import shell_loads, shell_roof
from domemodel.shell.problem import ShellProblem
from domemodel.shell.results import ShellResult


def loads_section(problem: ShellProblem, result: ShellResult, display: Display) -> Section:
    roof, shown, rows = shell_roof(problem, result.design.rise), [], []
    for load in shell_loads(problem, result.design.rise):
        for arrangement in load.arrangements:
            name = load.name + arrangement.label.format("")
            marks = np.array([[point.radius, 0] for point in arrangement.points]) if arrangement.points else None
            shown.append(ShownLoad(load.name, name, arrangement, marks))
            rows.append([name, load.kind or "", display.prose(arrangement.description)])
    table = Table(["Case", "Kind", "Loads"], rows, "Cases, unfactored")
    return Section("Loads", [table, *load_blocks(roof, shown, display)])
