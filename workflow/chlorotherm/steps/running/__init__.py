"""What the Snakefile needs beside its rules. None of it is science."""
