# Only this rule goes to a cluster. The others take seconds, and a job that outlived its run could spoil their files.
rule run_experiment:
    input:
        RUN.redo_if_outdated,
    output:
        shard=PLAN.shard("{name}"),
    log:
        PLAN.working("logs/run_experiment/{name}.log"),
    priority: lambda wildcards: PLAN.seconds("run_experiment", wildcards.name)
    conda:
        ENVIRONMENT
    threads: RUN.threads
    resources:
        mem_mb=lambda wildcards, threads: 1000 * (threads + 1),
        runtime=lambda wildcards: PLAN.minutes(wildcards.name),
    params:
        recipe=lambda wildcards: PLAN.recipe(wildcards.name),
        tasks=lambda wildcards: PLAN.tasks(wildcards.name),
    run:
        RUN.step(rule, conda_env, log, threads, wildcards, output, params)


rule collect_table:
    input:
        RUN.collect_if_changed,
        shards=lambda wildcards: PLAN.shards(wildcards.table),
    output:
        csv=report(
            PLAN.table("{table}"),
            caption="../report/table.rst",
            category="Measurements",
            labels={"table": "{table}"},
        ),
    log:
        PLAN.working("logs/collect_table/{table}.log"),
    wildcard_constraints:
        table="|".join(PLAN.measured_tables) or "none",
    priority: URGENT
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
        local_workers=1,
    params:
        code=step_code("collect_table"),
        recipes=lambda wildcards: PLAN.recipes(wildcards.table),
    run:
        RUN.step(rule, conda_env, log, threads, input, output, params)
