rule run_experiment:
    input:
        lambda wildcards: PLAN.experiment_sources(wildcards.name),
    output:
        PLAN.working("shards/{name}.json"),
    log:
        PLAN.working("logs/run_experiment/{name}.log"),
    conda:
        ENVIRONMENT
    threads: lambda wildcards: PLAN.experiments[wildcards.name]["threads"]
    resources:
        mem_mb=lambda wildcards, threads: 1000 * (threads + 1),
        runtime=lambda wildcards: PLAN.minutes(wildcards.name),
    params:
        settings=lambda wildcards: PLAN.experiment(wildcards.name),
    script:
        "../scripts/run_experiment.py"


rule collect_table:
    input:
        shards=lambda wildcards: PLAN.shards(wildcards.table),
        code=sources("study.jobs.storage"),
    output:
        report(
            PLAN.table("{table}"),
            caption="../report/table.rst",
            category="Measurements",
            labels={"table": "{table}"},
        ),
    log:
        PLAN.working("logs/collect_table/{table}.log"),
    wildcard_constraints:
        table="|".join(PLAN.measured_tables) or "none",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    script:
        "../scripts/collect_table.py"
