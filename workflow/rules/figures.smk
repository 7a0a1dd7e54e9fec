rule draw_figure:
    input:
        tables=lambda wildcards: PLAN.tables(FIGURES[wildcards.figure].tables),
        code=lambda wildcards: PLAN.figure_sources(wildcards.figure),
    output:
        report(
            PLAN.figure("{figure}", "png"),
            caption="../report/figure.rst",
            category="Figures",
            labels={"figure": "{figure}"},
        ),
        PLAN.figure("{figure}", "pdf"),
    log:
        PLAN.working("logs/draw_figure/{figure}.log"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        caption=lambda wildcards: FIGURES[wildcards.figure].caption,
    script:
        "../scripts/draw_figure.py"


# Our points are read as shipped, and are no input: comparing with them must never recompute them.
rule compare_algorithms:
    input:
        shards=PLAN.shards("custom"),
        code=sources("study.fits.custom", "study.figures.custom", "study.figures.saving"),
    output:
        png=report(
            PLAN.working("custom/comparison.png"),
            caption="../report/figure.rst",
            category="Figures",
            labels={"figure": "comparison"},
        ),
        pdf=PLAN.working("custom/comparison.pdf"),
        points=PLAN.working("custom/points.csv"),
        frontier=PLAN.working("custom/frontier.csv"),
        fits=PLAN.working("custom/fits.csv"),
    log:
        PLAN.working("logs/compare_algorithms.log"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=1000,
        runtime=10,
    params:
        seed=SETTINGS["seed"],
        resamples=SETTINGS["resamples"],
        caption="Your algorithms beside ours and the floor. Bands are 95 % intervals.",
    script:
        "../scripts/compare_algorithms.py"
