"""What each column is, as its numbers decide.

An *assignment* gives columns their names. The headings make some assignments likelier than others
(`priors.py`), and each law that the numbers then obey is evidence for one (`column_laws.py`, with
the laws of each kind of table in a file of its own).

1. `section_numbers.py` makes a *sample* of the numbers under one header.
2. `search.py` finds the best assignment for it, by `beam.py`.
3. `captioning.py` writes that into the sections' captions. It is the way in.
"""
