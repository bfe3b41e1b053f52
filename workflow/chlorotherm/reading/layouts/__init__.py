"""From a grid of text to tables of states, in whatever layout they were printed.

1. `lines.py` gives the grid's rows as *lines* of *fields*, each a text with its place.
2. `sections.py` cuts the lines into *sections*: runs of numbers, each under its own *preamble* of
   titles, captions and labels.
3. `identification/` holds the captions against the numbers, and corrects and completes them.
4. `section_reader.py` makes a *draft* of each *group* of a section's columns. A draft says which
   state and property every number belongs to. `assembly.py` joins drafts that continue each other.
5. `column_units.py` finds the units, by `inference/` where none is stated, and makes the *table*.
   `joining.py` joins tables of one property each.

The *keys* are T and P, which say what state a row is of; all other columns are *values*. A
*caption* says what a column holds. A *label* is a key printed once for many states. A *matrix* has
one key down its *stub*, at the left, and the other along its *axis*, at the top.
"""
