"""Plant known faults in a copy of a paper. Shares no code with the audit's repairs."""

import csv
import re
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

CELL_SLIPS = ("digit", "swap", "drop", "double", "point", "sign", "letter", "space", "sum")
SMALLEST = 5  # units of the last digit; a smaller slip is not planted
LARGEST_SMALL = 100  # a larger one counts as gross
CONSTANT_SLIPS = ("digit", "swap", "drop", "double", "sign", "exponent")
WELL_FORMED = re.compile(r"-?\d+(\.\d+)?(e-?\d+)?")
_LOOK_ALIKES = {"0": "O", "1": "l", "5": "S", "8": "B", "7": "/", "6": "b"}
_SUM_SHARE = 0.15  # a wrong sum is always small, and would crowd out the misprints
_TRIES = 100  # to find a slip of the wanted size in one cell, and twice that for a pattern
_SHORTEST_RUN = 5  # rows
_LONGEST_RUN = 10
_STEEP = 20  # last digits a row; in a flatter run, a slip hardly shows
_BLOCK_SHIFTS = (-100, -30, 20, 100)  # last digits
_WRONG_LABEL = 7  # degrees
_OTHER_ZERO = {"H": 148.15, "S": 0.7956}  # between two usual reference states of a refrigerant
_OTHER_UNIT = {"V": 1e3, "P": 760.0}  # by a column's first letter; any other is an energy
_CALORIE = 4.184


@dataclass(frozen=True)
class Fault:
    kind: str
    table: str
    cells: dict  # (file, line, quantity): the original text
    read: str = ""  # the first cell's damaged text
    small: bool = False


def unit_of(text):
    return 10.0 ** -len(text.partition(".")[2])


def slipped(text, kind, rng):
    """The text after one slip of this kind; unchanged where the slip cannot happen."""
    mantissa, marker, exponent = text.partition("e")
    places = [n for n, character in enumerate(mantissa) if character.isdigit()]
    at = int(rng.choice(places))
    head, digit, tail = text[:at], text[at], text[at + 1 :]
    if kind == "digit":
        return head + str((int(digit) + rng.integers(1, 10)) % 10) + tail
    if kind == "swap":
        return head + tail[0] + digit + tail[1:] if at + 1 in places else text
    if kind == "drop":
        return head + tail if len(places) > 1 else text
    if kind == "double":
        return head + 2 * digit + tail
    if kind == "point":
        bare = text.replace(".", "")
        return bare if rng.random() < 0.5 or at < 2 else f"{bare[: at - 1]}.{bare[at - 1 :]}"
    if kind == "sign":
        return text[1:] if text.startswith("-") else "-" + text
    if kind == "letter":
        return head + _LOOK_ALIKES.get(digit, digit) + tail
    if kind == "sum":  # a miscalculation, which looks like no misprint
        sign = rng.choice([-1, 1])
        digits = round(SMALLEST * (LARGEST_SMALL / SMALLEST) ** rng.random())
        return restyled(text, float(text) + sign * digits * unit_of(text))
    if kind == "space":
        return text.replace(".", " ")
    return f"{mantissa}e{int(exponent) + rng.choice([-3, -2, -1, 1, 2])}" if marker else text


class Sheet:
    """A paper's CSV file, to be edited in place."""

    def __init__(self, path):
        self.path = path
        self.header, *self.rows = csv.reader(path.read_text(encoding="utf-8").splitlines())
        self.names = [name.partition(" [")[0] for name in self.header]

    def key(self, row, name):
        return self.path.name, row + 2, name

    def __getitem__(self, place):
        return self.rows[place[0]][self.names.index(place[1])]

    def change(self, kind, texts):
        """Write {(row, name): text}, and return the fault."""
        fault = Fault(
            kind,
            self.path.stem,
            {self.key(*at): self[at] for at in texts if self[at] != texts[at]},
            next(iter(texts.values()), ""),
        )
        for (row, name), text in texts.items():
            self.rows[row][self.names.index(name)] = text
        with self.path.open("w", newline="", encoding="utf-8") as stream:
            csv.writer(stream, lineterminator="\n").writerows([self.header, *self.rows])
        return fault

    def line(self, name, row):
        """The rows that share this row's T or P."""
        return [other for other in range(len(self.rows)) if self[other, name] == self[row, name]]


def restyled(text, value):
    return f"{value:.{len(text.partition('.')[2])}f}"


def _slip_of_size(text, small, noise, rng):
    """The kind and the text of a small or a gross slip, well above the noise; or None."""
    for kind in map(str, rng.choice(CELL_SLIPS, _TRIES)):
        read = slipped(text, kind, rng)
        if kind == "sum" and rng.random() > _SUM_SHARE:
            continue
        is_number = re.fullmatch(r"-?\d*\.?\d*", read)
        miss = abs(float(read) - float(text)) if is_number else np.inf
        digits = round(miss / unit_of(text), 6)
        if (digits <= LARGEST_SMALL) == small and digits >= SMALLEST and miss >= SMALLEST * noise:
            return kind, read
    return None


def plant_cells(sheet, names, count, rng, sound=lambda *_: True, noise=lambda *_: 0):
    """Single slips in different rows, each at least five last digits and five times `noise` off.

    Every other one is small: at most 100 last digits.
    """
    faults = []
    for row in map(int, rng.permutation(len(sheet.rows))):
        name = str(rng.choice(names))
        text = sheet[row, name]
        if not sound(sheet.key(row, name), text) or float(text) == 0:
            continue
        small = len(faults) % 2 == 0
        if slip := _slip_of_size(text, small, noise(text, name), rng):
            kind, read = slip
            faults.append(replace(sheet.change(kind, {(row, name): read}), small=small))
        if len(faults) == count:
            break
    return faults


def _moved(sheet, rows, name, factor=1, shift=0):
    """New texts for the well-formed cells of a column in these rows."""
    texts = {(row, name): sheet[row, name] for row in rows}
    return {
        place: restyled(text, float(text) * factor + shift)
        for place, text in texts.items()
        if WELL_FORMED.fullmatch(text)
    }


def _whole_columns(sheet, kind, superheated, rng):
    """A column in another unit, or one from another zero; in a saturated table, both phases."""
    if superheated:
        options = ["V", "H", "S"] if kind == "unit" else ["H", "S"]
    else:
        options = [name for name in ("V_l", "V_g", "dH_vap", "P") if name in sheet.names]
    name = str(rng.choice(options))
    rows = range(len(sheet.rows))
    if kind == "unit":
        return _moved(sheet, rows, name, factor=_OTHER_UNIT.get(name[0], _CALORIE))
    shift = rng.integers(50, 900)
    if superheated:
        return _moved(sheet, rows, name, shift=shift / 100 if name == "S" else shift)
    return _moved(sheet, rows, "H_l", shift=shift) | _moved(sheet, rows, "H_g", shift=shift)


def _within_run(sheet, kind, run, name, rng):
    """New texts for a slip, a block or a wrong label; None if the run is too flat for a slip."""
    if kind == "label":
        return _moved(sheet, run, "T", shift=_WRONG_LABEL)
    if kind == "block":
        step = max(unit_of(sheet[row, name]) for row in run)
        return _moved(sheet, run, name, shift=step * int(rng.choice(_BLOCK_SHIFTS)))
    order = run if rng.random() < 0.5 else run[::-1]
    span = np.ptp([float(sheet[row, name]) for row in run])
    if span <= _STEEP * len(run) * unit_of(sheet[run[0], name]):
        return None
    return {(row, name): sheet[source, name] for row, source in pairwise(order)}


def plant_pattern(sheet, kind, rng, sound=lambda *_: True):
    """A slipped run, an offset block, a wrong label, another unit or another reference state."""
    superheated = sheet.path.stem == "superheated"
    for _ in range(2 * _TRIES):
        name = str(rng.choice(sheet.names[2 if superheated else 1 :]))
        row = int(rng.integers(len(sheet.rows)))
        along = "T" if kind == "label" or (kind == "block" and rng.random() < 0.5) else "P"
        # A saturated table's last rows lie at the critical point.
        line = sheet.line(along, row) if superheated else list(range(len(sheet.rows) - 2))
        start = int(rng.integers(max(len(line) - _SHORTEST_RUN, 1)))
        run = line
        if kind != "label":
            run = line[start : start + int(rng.integers(_SHORTEST_RUN, _LONGEST_RUN + 1))]

        if kind == "isobar":  # another reference state
            of_H, of_S = (_moved(sheet, line, n, shift=by) for n, by in _OTHER_ZERO.items())
            return sheet.change(kind, of_H | of_S)
        if kind in ("unit", "offset"):
            return sheet.change(kind, _whole_columns(sheet, kind, superheated, rng))
        is_sound = all(sound(sheet.key(each, name), sheet[each, name]) for each in run)
        if len(run) < _SHORTEST_RUN or not is_sound:
            continue
        if texts := _within_run(sheet, kind, run, name, rng):
            return sheet.change(kind, texts)
    return None


def plant_constant(path, cell, text, kind):
    """Replace one constant of paper.yaml."""
    lines = path.read_text(encoding="utf-8").split("\n")
    lines[cell.line - 1] = lines[cell.line - 1].replace(f": {cell.text}", f": {text}")
    path.write_text("\n".join(lines), encoding="utf-8")
    return Fault(kind, "constants", {(path.name, cell.line, cell.quantity): cell.text}, text)
