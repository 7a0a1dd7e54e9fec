for target in [*TARGETS, "tables", "figures"]:

    rule:
        name:
            target
        input:
            lambda wildcards, target=target: RUN.goal(target),
