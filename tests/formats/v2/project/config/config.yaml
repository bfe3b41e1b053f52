# Units of the result tables. Override with, for example, `--config units=SI basis=mass`.
units: paper  # paper (K, atm, L, cal) or SI (K, Pa, m^3, J)
basis: molar  # molar or mass
# What a run prints: brief, or full for Snakemake's account of every job.
output: brief
