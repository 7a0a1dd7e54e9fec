# The four verdicts and the headline figure alone, on a few K. The tests and their tolerances are those of full.yaml.
extends: nothing
output: results/headline
targets: [brackets]

experiments:
  best-increasing-stress: &stress
    {table: stress, family: all, race: true, algorithm: best-increasing, budget: 1e4, max_gap: 8, refinements: 3,
     runs: 1500, work: 6e5, search_share: 0.03, adversary: 0.3, arms: [2^4, 2^10, 2^20, 2^40, 2^60]}
  concave-stress: {<<: *stress, algorithm: best-concave, runs: 2000, work: 2e6, adversary: 1}
  best-any-stress: &narrow {<<: *stress, algorithm: best-any, pulls_per_arm: 64, work: 1e7, arms: [2^4, 2^7, 2^10]}
  unimodal-stress: {<<: *narrow, algorithm: best-unimodal, refinements: 2, flat_top: true, work: 2e7}

  # The paper's algorithms, for scale, on their hard families alone.
  uniform-stress: {<<: *narrow, algorithm: uniform, family: hard, runs: 400, search_share: 0.15}
  mtb-stress: &paper {<<: *stress, algorithm: mtb, family: hard, runs: 200, refinements: 5, search_share: 0.15}
  utb-stress:
    {<<: *paper, algorithm: utb, sigma: 0.4, max_gap: 0.5, budget: 1e5, work: 2e6, arms: [2^4, 2^7, 2^10]}
  ctb-stress: {<<: *paper, algorithm: ctb, budget: 1e10, max_gap: 0.5}

  best-any-budget: &in-budget
    {table: recommended, sweep: budget, algorithm: best-any, max_gap: 8, refinements: 3, runs: 2000, search_share: 0.08,
     arms: 2^6, budget: [1e4, 1e5, 1e6, 1e7, 1e8]}
  best-increasing-budget: {<<: *in-budget, algorithm: best-increasing, arms: 2^10}
  best-unimodal-budget: {<<: *in-budget, algorithm: best-unimodal}
  best-concave-budget: {<<: *in-budget, algorithm: best-concave, arms: 2^10}

  best-any-quiet: &quiet
    {table: noise-control, sweep: sigma, algorithm: [best-any, best-unimodal], family: all, race: true, budget: 1e5,
     sigma: [0.5, 0.0625], assumed_sigma: 0.5, max_gap: 4, refinements: 3, runs: 1000, search_share: 0.04,
     adversary: 0.5, arms: 2^4}
  best-concave-quiet: {<<: *quiet, algorithm: [best-increasing, best-concave]}

fits:
  best-any-in-t: &budget {experiment: best-any-budget, factor: T, expected: -0.5, tolerance: 0.03}
  best-increasing-in-t: {<<: *budget, experiment: best-increasing-budget}
  best-unimodal-in-t: {<<: *budget, experiment: best-unimodal-budget}
  best-concave-in-t: {<<: *budget, experiment: best-concave-budget}
