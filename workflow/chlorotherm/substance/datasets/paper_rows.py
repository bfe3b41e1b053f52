"""What a paper gives as data, free of all that was solved from its own equations."""

from dataclasses import replace

from chlorotherm.paper.origins import digits_are_printed
from chlorotherm.paper.paper import Paper
from chlorotherm.substance.points import Point, as_density

COMPUTED_REPAIR = "a repair that was computed, not read"


def measured_points(paper: Paper, source: str) -> list[Point]:
    """The saturated cells that paper.yaml marks as smoothed measurements.

    A repair that supplies new digits comes from an equation, the paper's or an interpolation, so
    it is no measurement. Such a cell is set aside, and so is its row if the cell is the T.
    """
    table = paper.require_table("saturated")
    as_read = Paper(paper.folder, paper.molar_mass, corrected=False).require_table("saturated")
    T = table.values("T")
    points = []
    sound_T = digits_are_printed(as_read.columns["T"], table.columns["T"])
    for name in (name for name in paper.spec.measured if name in table):
        sound = digits_are_printed(as_read.columns[name], table.columns[name])
        for row, measured in enumerate(paper.is_measured(name, T)):
            cell = table.columns[name][row]
            if measured and cell.value > 0:
                point = Point(name, float(T[row]), cell.value, cell.file, cell.line, source)
                if not (sound[row] and sound_T[row]):
                    point = replace(point, weight=0.0, set_aside=COMPUTED_REPAIR)
                points.append(as_density(point))
    return points
