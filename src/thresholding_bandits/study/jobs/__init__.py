"""Runs the workflow's jobs on a shared pool of workers, shows their progress, and keeps what they make.

A *job* is one of Snakemake's. An experiment's job is cut into *tasks*, each of which is one call on one worker.
This is the path of one task, from the config to its row. Modules outside this folder are named with their folder.

1. The Snakefile makes a `run.Run`, which has `settings.loading` read the config. `plan.Plan` names the files of
   each target, and Snakemake starts one `run_experiment` job for each experiment that is out of date.
2. Every rule's body calls `Run.step`, which hands the rule's name and arguments to `runner.Runner.run`.
3. For an experiment, the runner calls `experiments.shards.run_experiment`. That lists the experiment's points, such
   as one algorithm at one K and T, and passes them to `experiments.tasks.fan_out` as tasks.
4. `fan_out` looks in the context variable `experiments.tasks.dispatcher`, which `job.TaskSharer` has set. So the
   tasks go to `pool.WorkerPool`, longest first. A long point fans out again, into blocks of runs.
5. A worker runs the task's numba kernel, and saves the value (`job.Checkpoints`), so that a killed run can resume.
6. When every task is in, the runner writes the rows to the experiment's *shard*, a JSON file. `provenance` stamps it
   with the settings, code and library versions that made it.
7. The rule `collect_table` joins the shards into a table under data/. Like every rule but `run_experiment`, it is
   one call of the module of the same name in `steps`, which the runner finds by that name.

Meanwhile each job writes its progress to its log. `progress` reads the logs back, and `display` shows the bar, the
failures and the final summary in place of Snakemake's own messages.
"""
