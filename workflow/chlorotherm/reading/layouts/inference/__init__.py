"""What a table leaves unsaid and physics can tell: its units and its molar mass.

The table may hold errors, so everything here rests on medians.
"""
