# snakemake --profile profiles/slurm; needs `pip install snakemake-executor-plugin-slurm`.
# The project folder and its Python environment must be on a file system that the nodes share.
executor: slurm
jobs: 32
latency-wait: 30
# Most clusters also want these:
# default-resources:
#   slurm_account: my_account
#   slurm_partition: my_partition
