# The eight slopes, the four verdicts and their figures alone, on fewer K and runs. The tests are those of full.yaml,
# and the slopes of the paper's algorithms have the wider tolerances of quick.yaml.
extends: nothing
output: results/headline
targets: [slopes, brackets]

experiments:
  uniform-arms: {table: rates, algorithm: uniform, budget: 1e10, runs: 600, work: 2e7, arms: [2^2, 2^6, 2^10, 2^12, 2^14, 2^16]}
  mtb-arms: {table: rates, algorithm: mtb, budget: 1e9, runs: 4000, refinements: 6, arms: [2^2, 2^8, 2^16, 2^24, 2^32, 2^45, 2^62]}
  utb-few-arms: {table: rates, algorithm: utb, sigma: 0.35, budget: 2^19, runs: 100, refinements: 4, arms: [2^4, 2^10]}
  utb-arms:
    {table: rates, algorithm: utb, sigma: 0.35, budget: 1, pulls_per_arm: 32, least_runs: 2400, refinements: 1,
     search_share: 0.03, flat_top: true, arms: [2^14, 2^15, 2^16, 2^17]}
  ctb-arms: {table: rates, algorithm: ctb, budget: 1e10, sawtooth: 4, runs: 200, refinements: 6, arms: [2^4, 2^6, 2^10, 2^16, 2^32, 2^62]}

  uniform-budget: &papers-budget
    {table: rates, sweep: budget, algorithm: uniform, sigma: 0.5, runs: 500, arms: 2^6, budget: [1e4, 1e6, 1e8, 1e11, 1e15]}
  mtb-budget: {<<: *papers-budget, algorithm: mtb, refinements: 6, arms: 2^20, budget: [1e5, 1e7, 1e9, 1e12, 1e15]}
  utb-budget: {<<: *papers-budget, algorithm: utb, work: 1e7, refinements: 5, arms: 2^4, budget: [2e4, 6e4, 2e5, 6e5, 2e6]}
  ctb-budget: {<<: *papers-budget, algorithm: ctb, runs: 100, refinements: 6, arms: 2^20, budget: [1e8, 1e10, 1e12, 1e14, 1e15]}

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
  uniform-in-t: {<<: *budget, experiment: uniform-budget}
  mtb-in-t: {<<: *budget, experiment: mtb-budget}
  utb-in-t: {<<: *budget, experiment: utb-budget, tolerance: 0.06}
  ctb-in-t: {<<: *budget, experiment: ctb-budget}
  uniform-in-k: {experiment: uniform-arms, factor: K, divide_by: log K, window: [10, 20], tolerance: 0.07}
  mtb-in-log-k: {experiment: mtb-arms, factor: log K, window: [16, 256], tolerance: 0.1}
  utb-in-k: {experiment: utb-arms, factor: K, window: [14, 19], tolerance: 0.2}
  ctb-in-log-log-k: {experiment: ctb-arms, factor: log log K, window: [4, 2048], tolerance: 0.15}
