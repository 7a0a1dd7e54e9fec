rule fit_exponents:
    input:
        tables=lambda wildcards: PLAN.fitted_tables(wildcards.table),
    output:
        csv=report(
            PLAN.table("{table}"),
            caption="../report/table.rst",
            category="Verdicts",
            labels={"table": "{table}"},
        ),
    log:
        PLAN.working("logs/fit_exponents/{table}.log"),
    wildcard_constraints:
        table="|".join(FITS_TABLES),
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
        code=step_code("fit_exponents"),
        fits=lambda wildcards: PLAN.fits(wildcards.table),
        seed=SETTINGS["seed"],
        resamples=SETTINGS["resamples"],
    run:
        RUN.step(rule, conda_env, log, threads, input, output, params)


rule derive_table:
    input:
        tables=lambda wildcards: PLAN.tables(DERIVED[wildcards.table].tables),
    output:
        csv=report(
            PLAN.table("{table}"),
            caption="../report/table.rst",
            category="Verdicts",
            labels={"table": "{table}"},
        ),
    log:
        PLAN.working("logs/derive_table/{table}.log"),
    wildcard_constraints:
        table="|".join(DERIVED),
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
        code=lambda wildcards: step_code("derive_table", DERIVED[wildcards.table].make),
    run:
        RUN.step(rule, conda_env, log, threads, input, output, params)


rule judge_claims:
    input:
        tables=PLAN.evidence(),
        after=sorted(WITNESSES.glob("*.py")),
    output:
        csv=report(
            PLAN.table("claims"),
            caption="../report/claims.rst",
            category="Verdicts",
            labels={"table": "claims"},
        ),
        ledger=PLAN.page("claims"),
        results=PLAN.page("results"),
    log:
        PLAN.working("logs/judge_claims.log"),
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
        code=step_code("judge_claims"),
        figure_format=PLAN.formats[0],
    run:
        RUN.step(rule, conda_env, log, threads, input, output, params)


# It waits for the target's figures, so that a failure leaves the evidence to look at.
rule check_verdicts:
    input:
        table=lambda wildcards: PLAN.table(PLAN.verdict_table(wildcards.target)),
        after=lambda wildcards: PLAN.products(wildcards.target),
    output:
        touch(PLAN.working("checks/{target}.passed")),
    log:
        PLAN.working("logs/check_verdicts/{target}.log"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
        local_workers=1,
    params:
        code=step_code("check_verdicts"),
        recorded=SETTINGS["recorded"],
        excused=excused_verdicts(SETTINGS),
    run:
        RUN.step(rule, conda_env, log, threads, input, output, params)
