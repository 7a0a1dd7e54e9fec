# snakemake --profile workflow/profiles/slurm. The rules declare their own threads, memory and run time.
executor: slurm
jobs: 64
cores: 512
latency-wait: 60
# Tables and figures are made where Snakemake runs, two at a time.
resources:
  local_workers: 2
# sacct, the plugin's first choice, hangs on a cluster with no accounting daemon.
slurm-status-command: squeue
# If your cluster needs them:
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
