# Snakemake reads this file by itself, as it lies beside the Snakefile.

# A rule only hands its work to joblib's workers, so it needs no process of its own.
force-use-threads: true
# Strictly by priority, which puts the longest experiments first.
scheduler: greedy
# One failed check should not cost the other tables and figures.
keep-going: true
# After a kill, the same command goes on. The run takes locks of its own, which end with its process.
rerun-incomplete: true
nolock: true
# All but the source cache, which would be kept in the home folder. In a container, that often can't be written.
shared-fs-usage: [persistence, input-output, software-deployment, sources, storage-local-copies, software-deployment-cache]
