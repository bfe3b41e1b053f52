"""From bytes to tables, numbers and units. Nothing here knows of a substance's folder.

A file goes bytes → grids → sections → drafts → tables.

- `formats/` turns the bytes into *grids*: rows of text, of which nothing is understood yet.
- `layouts/` cuts a grid into *sections*, places their numbers in *drafts*, and finds their units.
- A *table* (`printed.py`) has a column of cells for each quantity. A cell keeps its text as read.

There are two ways in. `table_reader.read_tables` gives printed tables, for the audit.
`sheet.read_sheet` gives a *sheet*, one row of headers over rows of text, for data sets and lists.
"""
