rule fit_exponents:
    input:
        tables=lambda wildcards: PLAN.fitted_tables(wildcards.table),
        code=sources("study.fits.power_laws"),
    output:
        report(
            PLAN.table("{table}"),
            caption="../report/table.rst",
            category="Verdicts",
            labels={"table": "{table}"},
        ),
    log:
        PLAN.working("logs/fit_exponents/{table}.log"),
    wildcard_constraints:
        table="|".join(FITS_TABLES),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        fits=lambda wildcards: PLAN.fits(wildcards.table),
        seed=SETTINGS["seed"],
        resamples=SETTINGS["resamples"],
    script:
        "../scripts/fit_exponents.py"


rule derive_table:
    input:
        tables=lambda wildcards: PLAN.tables(DERIVED[wildcards.table].tables),
        code=lambda wildcards: sources(DERIVED[wildcards.table].module),
    output:
        report(
            PLAN.table("{table}"),
            caption="../report/table.rst",
            category="Verdicts",
            labels={"table": "{table}"},
        ),
    log:
        PLAN.working("logs/derive_table/{table}.log"),
    wildcard_constraints:
        table="|".join(DERIVED),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    script:
        "../scripts/derive_table.py"


rule judge_claims:
    input:
        tables=PLAN.evidence(),
        witnesses=sorted(WITNESSES.glob("*.py")),
        code=sources("study.pages.ledger", "study.pages.results"),
    output:
        table=report(
            PLAN.table("claims"),
            caption="../report/claims.rst",
            category="Verdicts",
            labels={"table": "claims"},
        ),
        ledger=PLAN.page("claims"),
        results=PLAN.page("results"),
    log:
        PLAN.working("logs/judge_claims.log"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    script:
        "../scripts/judge_claims.py"


# It waits for the target's figures, so that a failure leaves the evidence to look at.
rule check_verdicts:
    input:
        table=lambda wildcards: PLAN.table(PLAN.verdict_table(wildcards.target)),
        products=lambda wildcards: PLAN.products(wildcards.target),
        code=sources("study.fits.check"),
    output:
        touch(PLAN.working("checks/{target}.passed")),
    log:
        PLAN.working("logs/check_verdicts/{target}.log"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        recorded=SETTINGS["recorded"],
    script:
        "../scripts/check_verdicts.py"
