for target in [*TARGETS, "tables"]:

    rule:
        name:
            target
        input:
            lambda wildcards, target=target: RUN.goal(target),
