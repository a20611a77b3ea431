# On a Slurm cluster with a shared file system:  snakemake --profile profiles/slurm
# It needs snakemake-executor-plugin-slurm, which Tieline's extra `slurm` installs.
executor: slurm
jobs: 50          # Slurm jobs at a time. Each is one system, from its peaks to its figures
cores: 2          # the most that one Slurm job asks for
local-cores: 2    # for the short steps that span a study, which run where you start Snakemake
latency-wait: 60  # seconds that a result may take to show on a network file system

# If your cluster has no default account or partition, name yours:
# default-resources:
#   slurm_account: my-group
#   slurm_partition: short

# Each rule states its memory and minutes. To give one more:
# set-resources:
#   fit:
#     runtime: 120
