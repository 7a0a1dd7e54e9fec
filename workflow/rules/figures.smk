rule draw_figure:
    input:
        after=lambda wildcards: RUN.tables_to_wait_for(
            FIGURES[wildcards.figure].tables,
            PLAN.figure(wildcards.figure, PLAN.formats[0]),
        ),
    output:
        shown=report(
            PLAN.figure("{figure}", PLAN.formats[0]),
            caption="../report/figure.rst",
            category="Figures",
            labels={"figure": "{figure}"},
        ),
        others=[PLAN.figure("{figure}", each) for each in PLAN.formats[1:]],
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
        tables=lambda wildcards: RUN.tables_to_draw(FIGURES[wildcards.figure].tables),
        look=PLAN.look(),
        caption=lambda wildcards: FIGURES[wildcards.figure].caption,
    run:
        RUN.step(rule, conda_env, log, threads, input, output, params)


rule typeset_slopes:
    input:
        after=lambda wildcards: RUN.tables_to_wait_for(["slopes"], PLAN.latex_table()),
    output:
        tex=PLAN.latex_table(),
    log:
        PLAN.working("logs/typeset_slopes.log"),
    localrule: True
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
        local_workers=1,
    params:
        code=step_code("typeset_slopes"),
        tables=lambda wildcards: RUN.tables_to_draw(["slopes"]),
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
        look=PLAN.look(),
        caption="Your algorithms beside ours and the lower bound. Bands are 95 % intervals.",
    run:
        RUN.step(rule, conda_env, log, threads, input, output, params)
