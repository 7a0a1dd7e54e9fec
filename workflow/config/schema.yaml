$schema: https://json-schema.org/draft/2020-12/schema
description: Settings of the workflow. docs/reproducing/workflow.md explains how a config is laid over a preset.
type: object
additionalProperties: false
properties:
  extends: {enum: [full, quick, nothing], default: full, description: The preset that this config is laid over.}
  seed: {type: integer, minimum: 0, default: 2020}
  output: {type: string, format: path, minLength: 1, default: ., description: "The folder that gets data/, figures/ and docs/."}
  effort: {type: number, exclusiveMinimum: 0, default: 1, description: Multiplies the runs of every experiment.}
  resamples: {type: integer, minimum: 100, maximum: 1000000, default: 4000, description: Bootstrap replicates of each fit.}
  targets:
    description: What is built when no target is named.
    type: array
    minItems: 1
    items: {type: string, description: A target of docs/reproducing/workflow.md.}
  figures:
    description: How the figures look.
    type: object
    default: {}
    additionalProperties: false
    properties:
      style:
        description: Matplotlib styles, by name or as files relative to the config. They are laid over ours, in order.
        type: array
        default: []
        items: {type: string, format: path}
      width: {type: number, minimum: 3, maximum: 40, description: "In inches. By default the style's, and ours is 6.75."}
      formats: {type: array, minItems: 1, items: {enum: [png, svg, pdf]}, default: [png, pdf]}
  experiments:
    type: object
    default: {}
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/experiment"}
  fits:
    type: object
    default: {}
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties: {$ref: "#/$defs/fit"}
  recorded:
    description: The verdict that each claim must get. A claim not listed must be confirmed.
    type: object
    default: {}
    additionalProperties: {$ref: "#/$defs/verdict"}
  algorithms:
    description: Your own algorithms, by name.
    type: object
    default: {}
    propertyNames: {$ref: "#/$defs/name"}
    additionalProperties:
      type: object
      additionalProperties: false
      required: [file, shape]
      properties:
        file: {type: string, format: path, description: Relative to the config file.}
        shape: {$ref: "#/$defs/shape"}
        family: {$ref: "#/$defs/families", description: "By default, all. The sweep in T is on the first, or on hard in place of all."}
        arms: {$ref: "#/$defs/arms", description: "The sweep in K. By default, the grid of data/frontier.csv."}
        budget: {$ref: "#/$defs/counts", description: The sweep in T. Its smallest is the budget of the sweep in K.}
        runs: {type: integer, minimum: 2, default: 1000}

$defs:
  name: {type: string, pattern: "^[a-z0-9][a-z0-9_-]{0,63}$"}
  shape: {enum: [any, increasing, decreasing, unimodal, concave]}
  verdict: {enum: [confirmed, refuted, inconclusive]}
  names: {type: array, minItems: 1, items: {type: string}}
  families:
    description: "Family names, or hard (the paper's), hunted (the adversarial search), all, or a .py file that defines draw(rng, arms)."
    type: array
    minItems: 1
    items: {type: string, format: name-or-file}
  counts: {type: array, minItems: 1, items: {type: integer, minimum: 1}}
  arms: {type: array, minItems: 1, items: {type: integer, minimum: 3}}
  scales: {type: array, minItems: 1, items: {type: number, minimum: 1.0e-9, maximum: 1.0e+9}}
  fractions: {type: array, minItems: 1, items: {type: number, exclusiveMinimum: 0, exclusiveMaximum: 1}}

  experiment:
    description: Every combination of the values in its lists is a point. One value may stand for a list.
    type: object
    additionalProperties: false
    required: [table]
    properties:
      table: {$ref: "#/$defs/name", description: Its rows go to data/TABLE.csv.}
      kind:
        enum: [worst-case, fixed-gaps, gap-grid, exact, floor, triangular-test, members, trace, certainty, coverage, promises]
        default: worst-case
      sweep: {enum: [arms, budget, sigma, gap], default: arms, description: What the experiment varies.}
      algorithm: {$ref: "#/$defs/names"}
      options: {type: object, default: {}, additionalProperties: {type: number}, description: Such as APT's precision.}
      shape: {$ref: "#/$defs/shape", description: "By default, the algorithm's."}
      family: {$ref: "#/$defs/families", default: [hard]}
      noise: {type: array, minItems: 1, items: {enum: [gaussian, bernoulli, skewed]}, default: [gaussian]}
      sigma: {$ref: "#/$defs/scales", default: [1.0]}
      assumed_sigma: {$ref: "#/$defs/scales", description: "What the algorithm is told, if not sigma."}
      learn_sigma: {type: boolean, default: false, description: "Tell the algorithm no sigma. Its rows have assumed_sigma 0."}
      arms: {$ref: "#/$defs/arms"}
      log2_arms: {$ref: "#/$defs/counts", description: "For the exact kind, in place of arms."}
      smoothness:
        description: "Hölder exponents, for arms on [0, 1], in place of arms."
        type: array
        minItems: 1
        items: {type: number, minimum: 0.25, maximum: 1}
      budget: {$ref: "#/$defs/counts"}
      pulls_per_arm: {type: integer, minimum: 0, default: 0, description: Raises the budget to this many times K.}
      sawtooth: {type: integer, minimum: 1, default: 1, description: Budgets spread over one period of CTB's schedule.}
      budget_power: {type: number, exclusiveMinimum: 0, maximum: 1, default: 1, description: Spend only T to this power.}
      anytime: {type: array, minItems: 1, items: {type: boolean}, default: [false], description: Stop without notice. Each round starts afresh on twice the budget.}
      skip_unaffordable: {type: boolean, default: false, description: Leave out points whose budget is too small.}
      epsilon: {type: number, minimum: 0, default: 0.0, description: A regret above this is a failure.}
      delta: {$ref: "#/$defs/fractions", description: "With epsilon, in place of budget."}
      rule: {enum: [proven, printed, repaired], default: proven, description: Turns epsilon and delta into a budget.}
      gaps: {type: array, minItems: 1, items: {type: number, minimum: 0}}
      max_gap: {type: number, exclusiveMinimum: 0, default: 0.5, description: The furthest that a mean may be from the threshold.}
      refinements: {type: integer, minimum: 1, maximum: 6, default: 4, description: The search resolves the gap to 2^-n octaves.}
      search_share: {type: number, exclusiveMinimum: 0, default: 0.15, description: "Runs for each look at a gap, over runs."}
      race: {type: boolean, default: false, description: "Of several families, only those that could be the worst get all the runs."}
      adversary: {type: number, exclusiveMinimum: 0, default: 1, description: Multiplies the runs of the adversarial search.}
      flat_top: {type: boolean, default: false, description: "Of gaps that tie within their errors, prefer the smallest."}
      runs: {type: integer, minimum: 2, default: 2000}
      work: {type: number, exclusiveMinimum: 0, default: 5.0e+7, description: Expensive points get only as many runs as this many pulls pay for.}
      least_runs: {type: integer, minimum: 2, default: 24, description: "No point gets fewer, whatever the work and effort."}
      threads: {type: integer, minimum: 1, description: "The cores that its job asks for, on a cluster or under conda. By default, 1 to 8 by its size."}

  fit:
    description: A power law, fitted once for each algorithm, noise and smoothness of an experiment.
    type: object
    additionalProperties: false
    required: [experiment, factor]
    properties:
      experiment: {type: string}
      factor:
        enum: [t, t/log t, k, log k, log log k, sigma, formula]
        description: What the exponent is on. `formula` compares the kernel with its exact formula instead.
      divide_by: {enum: ["1", k, log k, log t, log log t], default: "1", description: Its square root is divided out first.}
      window: {type: array, minItems: 2, maxItems: 2, items: {type: number}, description: The range of log2 K.}
      expected: {type: number, default: 0.5, description: "With holder, a multiple of β/(2β + 1)."}
      holder: {type: boolean, default: false}
      tolerance: {type: number, exclusiveMinimum: 0, default: 0.07}
      other_rates: {type: boolean, default: false, description: Also test the other rates in K on these points.}
      must_reject:
        type: array
        default: []
        items: {enum: ["1", k, k log k, log k, log log k]}
        description: Other rates that the check fails without rejecting.
      recorded:
        enum: [confirmed, refuted, inconclusive, any]
        default: confirmed
        description: The check fails on any other verdict. With `any`, the fit is only reported.
