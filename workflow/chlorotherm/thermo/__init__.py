"""Pure mathematics in molar SI units: no files, pandas or Snakemake."""
