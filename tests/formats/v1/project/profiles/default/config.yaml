# Snakemake reads this profile on every run in this folder.
keep-going: true  # one substance's bad input does not stop the others
rerun-incomplete: true  # a killed run resumes
nolock: true  # the Snakefile holds a lock of its own, which dies with the process
scheduler: greedy  # the default starts a solver for every batch of jobs
scheduler-subsample: 12  # or it looks at every waiting job's files whenever one job ends
