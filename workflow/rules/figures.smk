rule draw_figure:
    input:
        tables=lambda wildcards: PLAN.tables(FIGURES[wildcards.figure].tables),
    output:
        png=report(
            PLAN.figure("{figure}", "png"),
            caption="../report/figure.rst",
            category="Figures",
            labels={"figure": "{figure}"},
        ),
        pdf=PLAN.figure("{figure}", "pdf"),
    log:
        PLAN.working("logs/draw_figure/{figure}.log"),
    priority: PLAN.seconds("draw_figure")
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
        local_workers=1,
    params:
        code=lambda wildcards: step_code("draw_figure", FIGURES[wildcards.figure].make),
        caption=lambda wildcards: FIGURES[wildcards.figure].caption,
    run:
        RUN.step(rule, conda_env, log, threads, input, output, params)


# Our points are read as shipped, and are no input: comparing with them must never recompute them.
rule compare_algorithms:
    input:
        shards=PLAN.shards("custom"),
    output:
        png=report(
            PLAN.working("custom/comparison.png"),
            caption="../report/figure.rst",
            category="Figures",
            labels={"figure": "comparison"},
        ),
        pdf=PLAN.working("custom/comparison.pdf"),
        csvs=[
            PLAN.working(f"custom/{name}.csv")
            for name in ("points", "frontier", "fits")
        ],
    log:
        PLAN.working("logs/compare_algorithms.log"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
        local_workers=1,
    params:
        code=step_code("compare_algorithms"),
        recipes=lambda wildcards: PLAN.recipes("custom"),
        seed=SETTINGS["seed"],
        resamples=SETTINGS["resamples"],
        caption="Your algorithms beside ours and the floor. Bands are 95 % intervals.",
    run:
        RUN.step(rule, conda_env, log, threads, input, output, params)
