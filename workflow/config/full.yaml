# The run behind data/ and figures/. schema.yaml describes each key, and docs/reproducing/method.md the choices.
seed: 2020
targets:
  [slopes, brackets, rates, ablations, traces, sharp,
   continuous, subgaussian, confidence, anytime, dependent, tails, rivals, frontier, everyday,
   learning, certainty, coverage, claims]

experiments:
  # The worst of every family and the adversarial search. Means may lie 8σ from the threshold.
  best-increasing-stress: &stress
    {table: stress, family: all, race: true, algorithm: best-increasing, budget: 1e4, max_gap: 8, refinements: 3,
     runs: 6000, work: 2e6, search_share: 0.03, adversary: 0.4, arms: [2^4, 2^6, 2^10, 2^20, 2^40, 2^60]}
  best-decreasing-stress: {<<: *stress, algorithm: best-decreasing, runs: 3000, work: 1e6, arms: [2^4, 2^20, 2^60]}
  best-any-stress: &any-stress
    {<<: *stress, algorithm: best-any, pulls_per_arm: 64, work: 1e7, least_runs: 300, adversary: 0.4, arms: [2^4, 2^6, 2^8]}
  best-any-stress-large: {<<: *any-stress, work: 3e6, adversary: 1.6, search_share: 0.02, arms: [2^10, 2^12, 2^14]}
  unimodal-stress: &unimodal-stress
    {<<: *stress, algorithm: best-unimodal, pulls_per_arm: 64, work: 2e7, least_runs: 1400, refinements: 2, flat_top: true,
     search_share: 0.025, adversary: 1,
     arms: [2^4, 2^6, 2^8, 2^10, 2^12]}
  unimodal-stress-large: {<<: *unimodal-stress, search_share: 0.015, adversary: 0.6, arms: [2^14, 2^16]}
  concave-stress: &concave-stress {<<: *stress, algorithm: best-concave, adversary: 1, runs: 3600, work: 8e6}
  concave-stress-far: &far-stress
    {<<: *concave-stress, budget: 1e8, refinements: 2, least_runs: 700, search_share: 0.012, adversary: 0.6,
     arms: [2^128, 2^256]}
  concave-stress-far-short: {<<: *far-stress, budget: 1e4, arms: 2^256}
  # The same with a long budget, on which means can be far steeper beside the noise.
  best-increasing-stress-long: {<<: *stress, budget: 1e8, arms: [2^4, 2^20]}
  best-any-stress-long: {<<: *any-stress, budget: 1e8, arms: [2^4, 2^6]}
  unimodal-stress-long: {<<: *unimodal-stress, budget: 1e8, arms: [2^4, 2^6, 2^8]}
  concave-stress-long: {<<: *concave-stress, budget: 1e8, arms: [2^4, 2^10, 2^20, 2^60]}
  # The proven algorithms draw one sample at a time, so their budgets are small.
  side-hedge-stress: &proven {<<: *stress, algorithm: side-hedge, runs: 300, work: 1e7, arms: [2^4, 2^10]}
  index-hedge-stress: {<<: *proven, algorithm: index-hedge, budget: 3e4, arms: [2^4, 2^8]}
  zoom-hedge-stress: {<<: *proven, algorithm: zoom-hedge, budget: 3e4, arms: [2^4, 2^20]}

  best-any-budget: &in-budget
    {table: recommended, sweep: budget, algorithm: best-any, max_gap: 8, refinements: 3, runs: 4000, search_share: 0.1,
     arms: 2^6, budget: [1e4, 1e5, 1e6, 1e7, 1e8]}
  best-increasing-budget: {<<: *in-budget, algorithm: best-increasing, arms: 2^10}
  best-unimodal-budget: {<<: *in-budget, algorithm: best-unimodal}
  best-concave-budget: {<<: *in-budget, algorithm: best-concave, arms: 2^10}

  # Each algorithm is told σ = ½, and meets all of that noise or an eighth.
  best-any-quiet: &quiet
    {table: noise-control, sweep: sigma, algorithm: [best-any, best-unimodal], family: all, race: true, budget: 1e5,
     sigma: [0.5, 0.0625], assumed_sigma: 0.5, max_gap: 4, refinements: 3, runs: 1500, search_share: 0.04,
     adversary: 0.5, arms: [2^4, 2^8]}
  best-concave-quiet: {<<: *quiet, algorithm: [best-increasing, best-concave], arms: [2^4, 2^20]}
  paper-quiet: {<<: *quiet, algorithm: [uniform, mtb, utb], max_gap: 0.5, refinements: 4, runs: 300}
  ctb-quiet: {<<: *quiet, algorithm: ctb, budget: 1e10, max_gap: 0.5, refinements: 4, runs: 100}

  # The recommended algorithms when they must learn σ, as `classify` runs them by default.
  best-increasing-learnt: {<<: *stress, table: learnt-stress, learn_sigma: true, runs: 3000, work: 1e6, arms: [2^4, 2^10, 2^40]}
  best-any-learnt: {<<: *any-stress, table: learnt-stress, learn_sigma: true, runs: 3000, work: 2e7, arms: [2^4, 2^6, 2^10]}
  best-unimodal-learnt: {<<: *unimodal-stress, table: learnt-stress, learn_sigma: true, runs: 3000, arms: [2^4, 2^6, 2^10]}
  best-concave-learnt: {<<: *concave-stress, table: learnt-stress, learn_sigma: true, runs: 2400, adversary: 0.5, arms: [2^4, 2^10, 2^40]}

  # The paper's algorithms, against K.
  uniform-arms:
    {table: rates, algorithm: uniform, budget: 1e10, work: 2.5e8,
     arms: [2^2, 2^4, 2^6, 2^8, 2^10, 2^12, 2^14, 2^16, 2^18, 2^20]}
  uniform-exact:
    {table: rates, kind: exact, algorithm: uniform, budget: 1e4,
     log2_arms: [24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 724, 1000]}
  mtb-arms:
    {table: rates, algorithm: mtb, budget: 1e9, refinements: 6,
     arms: [2^2, 2^4, 2^8, 2^12, 2^16, 2^24, 2^32, 2^45, 2^62, 2^90, 2^128, 2^181, 2^256]}
  utb-few-arms:
    {table: rates, algorithm: utb, sigma: 0.35, budget: 2^19, runs: 500, refinements: 5, arms: [2^4, 2^6, 2^8, 2^10, 2^12]}
  # The regret has a flat top here, so a coarse search loses little. It needs many runs a look, or luck picks the gap.
  utb-arms:
    {table: rates, algorithm: utb, sigma: 0.35, budget: 1, pulls_per_arm: 32, runs: 4000, work: 6e8, refinements: 1,
     least_runs: 800, search_share: 0.15, flat_top: true, arms: [2^14, 2^15, 2^16, 2^17, 2^18, 2^19]}
  # Telling √K from √(K log K) needs points good to 1 %, and a search's choice of gap scatters them more than that.
  utb-one-gap:
    {table: rates, kind: fixed-gaps, sweep: gap, algorithm: utb, sigma: 0.35, budget: 1, pulls_per_arm: 32, gaps: 0.2,
     runs: 16000, work: 1.05e9, least_runs: 6000, arms: [2^14, 2^15, 2^18]}
  moss-arms:
    {table: rates, algorithm: moss-stage, sigma: 0.35, budget: 1, pulls_per_arm: 64, work: 6e7, least_runs: 60,
     refinements: 1, search_share: 0.334, flat_top: true, arms: [2^4, 2^6, 2^8, 2^10, 2^12, 2^14, 2^16, 2^19]}
  ctb-arms:
    {table: rates, algorithm: ctb, budget: 1e10, sawtooth: 4, runs: 1000, work: 6e7, refinements: 6,
     arms: [2^4, 2^6, 2^10, 2^16, 2^32, 2^62, 2^256, 2^2048]}

  # The paper's algorithms, against T.
  uniform-budget:
    {table: rates, sweep: budget, algorithm: uniform, noise: [gaussian, bernoulli], sigma: 0.5, arms: 2^6,
     budget: [1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e11, 1e13, 1e15]}
  mtb-budget:
    {table: rates, sweep: budget, algorithm: mtb, noise: [gaussian, bernoulli], sigma: 0.5, arms: 2^20,
     refinements: 6, budget: [1e5, 1e6, 1e7, 1e8, 1e9, 1e11, 1e13, 1e15]}
  utb-budget:
    {table: rates, sweep: budget, algorithm: utb, noise: [gaussian, bernoulli], sigma: 0.5, arms: 2^4, runs: 1000,
     work: 6e7, refinements: 5, budget: [2e4, 6e4, 2e5, 6e5, 2e6, 6e6, 2e7]}
  # The sweeps in K hold T/K fixed, so the slope in T is needed where MOSS decides the regret too.
  moss-budget:
    {table: rates, sweep: budget, algorithm: moss-stage, sigma: 0.35, arms: 2^6, work: 1e8, refinements: 2, search_share: 0.169,
     flat_top: true, budget: [2^12, 2^14, 2^16, 2^18, 2^20, 2^22]}
  ctb-budget:
    {table: rates, sweep: budget, algorithm: ctb, noise: [gaussian, bernoulli], sigma: 0.5, arms: 2^20, runs: 400,
     refinements: 6, budget: [1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}

  # Three wrong claims, which the check must reject.
  lazy-control:
    {table: controls, sweep: budget, algorithm: mtb, budget_power: 0.6666666666666666, sigma: 0.5, arms: 2^20,
     runs: 500, refinements: 6, budget: [1e8, 1e9, 1e10, 1e11, 1e12, 1e13]}
  uniform-control:
    {table: controls, algorithm: uniform, shape: increasing, budget: 1e9, runs: 500, arms: [2^4, 2^6, 2^8, 2^10, 2^12]}
  mtb-control:
    {table: controls, algorithm: mtb, shape: concave, budget: 1e9, runs: 500, refinements: 6,
     arms: [2^4, 2^6, 2^10, 2^16, 2^32, 2^62]}

  # Each of the paper's ideas against its ablation. A smaller told σ cuts MTB's and CTB's tolerances, so the noise decides.
  mtb-ablation:
    {table: ablations, algorithm: [mtb, mtb-no-backtracking], budget: 1e9, arms: [2^4, 2^16, 2^32, 2^62],
     assumed_sigma: [1, 2^-2, 2^-6, 2^-10]}
  ctb-ablation-printed: &ctb-ablation
    {table: ablations, algorithm: [ctb, ctb-linear-sets], budget: 1e10, runs: 100, arms: [2^4, 2^16, 2^62]}
  # With too small a σ, CTB's worst case is a rare loss at the largest gap. A small T and many runs a look find those.
  ctb-ablation:
    {<<: *ctb-ablation, budget: 1e6, runs: 2000, work: 3e7, refinements: 3, search_share: 0.25,
     assumed_sigma: [0.031, 0.022, 0.016, 0.011, 0.0078, 0.0055]}
  utb-ablation:
    {table: ablations, algorithm: [utb, utb-uniform-sampling], sigma: 0.35, budget: 1, pulls_per_arm: 32, runs: 1000,
     work: 2e8, least_runs: 1600, refinements: 2, flat_top: true, arms: [2^10, 2^13, 2^16]}

  # One run of each, for the picture of how they work.
  uniform-trace: &trace {table: traces, kind: trace, algorithm: uniform, arms: 16, budget: 320, sigma: 0.3, gaps: 0.2}
  mtb-trace: {<<: *trace, algorithm: mtb, arms: 32, budget: 660, gaps: 0.12}
  utb-trace: {<<: *trace, algorithm: utb, family: tent, arms: 32, budget: 4000, sigma: 0.05, gaps: 0.5}
  ctb-trace: {<<: *trace, algorithm: ctb, family: tent, arms: 64, budget: 2e6, sigma: 0.01, gaps: 0.5}

  regret-by-gap:
    {table: gaps, kind: fixed-gaps, sweep: gap, algorithm: [uniform, mtb, utb], arms: 2^8, budget: 2e5, runs: 1000,
     gaps: &gaps [0.005, 0.01, 0.02, 0.04, 0.06, 0.08, 0.1, 0.11, 0.12, 0.13, 0.14, 0.16, 0.18, 0.2, 0.22, 0.25,
                  0.28, 0.31, 0.34, 0.37, 0.4, 0.45, 0.5]}
  ctb-regret-by-gap:
    {table: gaps, kind: fixed-gaps, sweep: gap, algorithm: ctb, arms: 2^8, budget: 1e9, runs: 1000, gaps: *gaps}
  family-members: {table: families, kind: members, arms: 32}

  # Arms on [0, 1]. docs/reproducing/method.md says why UTB and CTB get little noise.
  uniform-holder:
    {table: continuous, sweep: budget, algorithm: uniform, smoothness: [0.5, 1], sigma: 0.5, runs: 400, work: 5e6,
     refinements: 3, budget: [1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11]}
  mtb-holder:
    {table: continuous, sweep: budget, algorithm: mtb, smoothness: [0.5, 1], sigma: 0.5, runs: 400, refinements: 4,
     budget: [6e4, 2e5, 6e5, 2e6, 6e6, 2e7, 6e7, 2e9, 3e10, 1e12, 3e13, 1e15]}
  utb-holder:
    {table: continuous, sweep: budget, algorithm: utb, smoothness: [0.5, 1], sigma: 0.002, runs: 600, work: 2e7,
     refinements: 3, budget: [3e3, 1e4, 3e4, 1e5, 3e5, 1e6, 3e6]}
  utb-holder-noisy:
    {table: continuous, sweep: budget, algorithm: utb, smoothness: [0.5, 1], sigma: 0.5, runs: 800, work: 3e7, flat_top: true,
     search_share: 0.325, budget: [3e4, 1e5, 3e5, 1e6, 3e6]}
  ctb-holder:
    {table: continuous, sweep: budget, algorithm: ctb, smoothness: [0.5, 1], sigma: 0.01, runs: 200, refinements: 6,
     budget: [6e4, 1e5, 2e5, 4e5, 1e6, 2e6, 4e6, 1e7, 2e7, 4e7, 6e7]}

  # The recommended algorithms on [0, 1], at σ = ½ and every decade of T that we can afford.
  best-increasing-holder: &holder
    {table: continuous, sweep: budget, algorithm: best-increasing, smoothness: [0.5, 1], sigma: 0.5, runs: 600,
     refinements: 3, skip_unaffordable: true,
     budget: [1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15]}
  best-concave-holder: {<<: *holder, algorithm: best-concave}
  best-any-holder:
    {<<: *holder, algorithm: best-any, work: 1e7, least_runs: 40, budget: [1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10]}
  best-unimodal-holder:
    {<<: *holder, algorithm: best-unimodal, work: 4e7, least_runs: 100, budget: [1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9]}

  noise-scale:
    {table: subgaussian, sweep: sigma, algorithm: [uniform, mtb, utb], noise: [gaussian, skewed], arms: 2^6,
     budget: 1e5, runs: 1000, work: 5e6, refinements: 5, sigma: &sigmas [0.02, 0.04, 0.08, 0.16, 0.32, 0.64]}
  ctb-noise-scale:
    {table: subgaussian, sweep: sigma, algorithm: ctb, noise: [gaussian, skewed], arms: 2^6, budget: 1e9,
     sawtooth: 2, runs: 200, refinements: 6, sigma: *sigmas}
  wrong-sigma:
    {table: wrong-sigma, sweep: sigma, algorithm: [mtb, utb, best-any, best-increasing, best-unimodal, best-concave],
     arms: 2^6, budget: 1e5, sigma: 0.1, runs: 1000, work: 5e6, max_gap: 2,
     assumed_sigma: &assumed [0.0125, 0.025, 0.05, 0.1, 0.2, 0.4, 0.8]}
  ctb-wrong-sigma:
    {table: wrong-sigma, sweep: sigma, algorithm: ctb, arms: 2^6, budget: 1e10, sigma: 0.1, runs: 200,
     assumed_sigma: *assumed}

  uniform-confidence:
    {table: confidence, kind: fixed-gaps, sweep: gap, algorithm: uniform, noise: [gaussian, bernoulli], sigma: 0.5,
     arms: [2^4, 2^10], epsilon: 0.05, delta: [0.2, 0.05, 0.01], gaps: [0.0501, 0.0525], least_runs: 5000}
  mtb-confidence: &confidence
    {table: confidence, kind: fixed-gaps, sweep: gap, algorithm: mtb, noise: [gaussian, bernoulli], sigma: 0.5,
     arms: [2^4, 2^10], epsilon: 0.05, delta: [0.2, 0.05, 0.01, 0.002], gaps: [0.0501, 0.0525, 0.075],
     least_runs: 5000}
  mtb-confidence-printed: {<<: *confidence, rule: printed}
  mtb-confidence-repaired: {<<: *confidence, rule: repaired, delta: [0.2, 0.05, 0.01]}
  triangular-test:
    {table: stopping, kind: triangular-test, sweep: gap, arms: [2^10, 2^20], epsilon: 0.1, delta: 0.05,
     gaps: [0, 0.05, 0.1], least_runs: 20000}

  stopped-early:
    {table: anytime, sweep: budget, algorithm: [uniform, mtb, utb], anytime: [false, true], sigma: 0.1, arms: 2^4,
     runs: 500, work: 1e7, refinements: 5,
     budget: [4e3, 7e3, 12e3, 2e4, 4e4, 7e4, 12e4, 2e5, 4e5, 7e5, 12e5, 2e6, 4e6]}
  ctb-stopped-early:
    {table: anytime, sweep: budget, algorithm: ctb, anytime: [false, true], sigma: 0.1, arms: 2^4, runs: 200,
     refinements: 5, budget: [4e7, 7e7, 12e7, 2e8, 4e8, 7e8, 12e8, 2e9, 4e9, 7e9, 12e9, 2e10, 4e10]}

  error-by-budget:
    {table: dependent, kind: fixed-gaps, sweep: budget, algorithm: [uniform, apt, mtb], family: geometric,
     noise: bernoulli, sigma: 0.5, arms: 10, gaps: 0.5, runs: 10000, work: 4e7, least_runs: 100,
     budget: [100, 200, 400, 800, 1600, 3200, 6400, 12800, 25600, 51200, 102400, 144800, 204800, 290000, 409600,
              500000, 819200]}
  apt-one-small-gap:
    {table: dependent, kind: fixed-gaps, sweep: budget, algorithm: apt, family: [one-near, one-nearer, one-nearest],
     arms: 10, gaps: 0.316, budget: [1e3, 1e4, 1e5], least_runs: 400}
  apt-published:
    {table: dependent, kind: fixed-gaps, sweep: budget, algorithm: apt, options: {precision: 0.1}, family: geometric,
     noise: bernoulli, sigma: 0.5, arms: 10, gaps: 0.5, epsilon: 0.1, budget: [100, 200, 300, 400, 500],
     least_runs: 40000}

  uniform-tail:
    {table: tails, kind: fixed-gaps, sweep: gap, algorithm: uniform, arms: 2^8, budget: 102400, least_runs: 20000,
     gaps: [0.1, 0.125, 0.15, 0.175, 0.2, 0.225, 0.25, 0.275, 0.3, 0.325, 0.35, 0.4]}
  mtb-tail:
    {table: tails, kind: fixed-gaps, sweep: gap, algorithm: mtb, arms: [2^4, 2^10], budget: 1e6, least_runs: 20000,
     gaps: [0.02, 0.025, 0.03, 0.035, 0.04, 0.045, 0.05, 0.055, 0.06, 0.065, 0.07, 0.08, 0.1, 0.12, 0.16, 0.2]}
  three-arms:
    {table: three-arms, kind: gap-grid, sweep: gap, algorithm: smallest-sum, arms: 3, budget: 300, least_runs: 30000,
     gaps: [0, 0.04, 0.06, 0.08, 0.1, 0.13, 0.18, 0.3]}

  bisection-arms:
    {table: rivals, algorithm: bisection, budget: 1e9, runs: 4000,
     arms: [2^2, 2^4, 2^8, 2^12, 2^16, 2^24, 2^32, 2^45, 2^62, 2^128, 2^256]}
  bisection-exact:
    {table: rivals, kind: exact, algorithm: bisection, budget: 1e4,
     log2_arms: [2^9, 2^12, 2^16, 2^32, 2^64, 2^96, 2^128, 2^192, 2^256, 2^384, 2^512]}
  karp-kleinberg-arms:
    {table: rivals, algorithm: karp-kleinberg, budget: 1e9, arms: [2^2, 2^4, 2^8, 2^12, 2^16, 2^24, 2^32, 2^45, 2^62]}

  floor-any: &floor
    {table: floors, kind: floor, shape: any, budget: 1e4,
     arms: [3, 2^2, 2^3, 2^4, 2^6, 2^8, 2^10, 2^12, 2^14, 2^18, 2^20, 2^30, 2^40, 2^60]}
  floor-increasing: {<<: *floor, shape: increasing}
  floor-unimodal: {<<: *floor, shape: unimodal}
  floor-concave: {<<: *floor, shape: concave}
  floor-increasing-far: &far
    {table: floors, kind: floor, shape: increasing, budget: 1e4, arms: [2^128, 2^256, 2^512, 2^1024, 2^2048]}
  floor-concave-far: {<<: *far, shape: concave}

  # The sharp constant, and the floors on the paper's own class of arms.
  hedge-bound:
    {table: hedge, kind: fixed-gaps, sweep: gap, algorithm: hedge, family: [step, ramp], noise: bernoulli, sigma: 0.5,
     arms: [2^4, 2^8, 2^16], budget: 1e4, gaps: [0.01, 0.02, 0.04], runs: 600}
  bernoulli-floor-increasing: &coins
    {table: bernoulli-floors, kind: floor, shape: increasing, noise: bernoulli, sigma: 0.5, budget: [1e4, 1e8],
     arms: [2^4, 2^8, 2^16, 2^60, 2^256, 2^900]}
  bernoulli-floor-any: {<<: *coins, shape: any, budget: 1e8, arms: [2^4, 2^8, 2^16]}
  bernoulli-floor-unimodal: {<<: *coins, shape: unimodal, budget: 1e8, arms: [2^4, 2^8, 2^16]}
  bernoulli-floor-concave: {<<: *coins, shape: concave, budget: 1e8, arms: [2^4, 2^16, 2^60]}

  # The other algorithms' worst cases. UTB and CTB keep the paper's range, which they assume.
  bisection-stress: {<<: *stress, algorithm: bisection, runs: 3000}
  monotone-rivals-stress: {<<: *stress, algorithm: [mtb, karp-kleinberg], runs: 1000, refinements: 4, work: 3e5, search_share: 0.05}
  utb-stress:
    {<<: *stress, algorithm: utb, sigma: 0.4, max_gap: 0.5, budget: 1e5, pulls_per_arm: 64, runs: 600, least_runs: 600,
     refinements: 3, search_share: 0.03, adversary: 0.5, arms: [2^4, 2^6, 2^8, 2^10, 2^12]}
  utb-stress-large:
    {<<: *stress, algorithm: utb, sigma: 0.4, max_gap: 0.5, pulls_per_arm: 64, least_runs: 2600, refinements: 2, flat_top: true,
     search_share: 0.013, adversary: 0.1, arms: 2^14}
  ctb-stress:
    {<<: *stress, algorithm: ctb, budget: 1e10, max_gap: 0.5, runs: 400, refinements: 4, arms: [2^4, 2^10, 2^20, 2^60]}
  lenient-stress: {<<: *unimodal-stress, algorithm: lenient-unimodal, least_runs: 800, adversary: 0.4, search_share: 0.04, arms: [2^10, 2^14]}
  uniform-stress: {<<: *any-stress, algorithm: uniform, runs: 2000, work: 5e6,
                   arms: [2^4, 2^6, 2^8, 2^10, 2^12, 2^14]}

  everyday-any: &everyday
    {table: everyday-stress, family: all, race: true, algorithm: [uniform, apt, best-any], noise: bernoulli, sigma: 0.5,
     arms: [10, 100, 1000], budget: [1e3, 1e4, 1e5], skip_unaffordable: true, runs: 400, work: 1e6, least_runs: 40,
     refinements: 3, search_share: 0.08, adversary: 0.5}
  everyday-increasing: {<<: *everyday, algorithm: [mtb, bisection, karp-kleinberg, best-increasing]}
  everyday-unimodal: {<<: *everyday, algorithm: [uniform, utb, best-unimodal], shape: unimodal}
  everyday-concave: {<<: *everyday, algorithm: [uniform, ctb, best-concave], shape: concave}

  # Certificates, through classify itself, with sigma given and learnt. The controls are told too small a sigma.
  sure-increasing: &sure
    {table: certainty, kind: certainty, sweep: gap, shape: increasing, family: hunted, sigma: 0.5, arms: 100, epsilon: 0.1,
     delta: 0.05, gaps: [0.02, 0.06], max_gap: 4, runs: 200, least_runs: 2}
  sure-any: {<<: *sure, shape: any, gaps: 0.02, runs: 20, adversary: 0.5}
  sure-unimodal: {<<: *sure, shape: unimodal, runs: 20, adversary: 0.3}
  sure-concave: {<<: *sure, shape: concave, runs: 100, adversary: 2}
  covered-increasing: &covered
    {table: certainty, kind: certainty, sweep: gap, shape: increasing, family: all, sigma: 0.5, arms: 24, budget: 1000,
     noise: [gaussian, bernoulli, skewed], delta: 0.05, gaps: 0.4, runs: 24, least_runs: 2}
  covered-any: {<<: *covered, shape: any, runs: 14}
  covered-unimodal: {<<: *covered, shape: unimodal, runs: 16}
  covered-concave: {<<: *covered, shape: concave, runs: 12}
  uncovered-increasing: &uncovered {<<: *covered, noise: gaussian, assumed_sigma: 0.1, runs: 8}
  uncovered-any: {<<: *uncovered, shape: any}
  uncovered-unimodal: {<<: *uncovered, shape: unimodal}
  uncovered-concave: {<<: *uncovered, shape: concave}
  promises-any: &promises
    {table: promises, kind: promises, shape: any, arms: [3, 30, 300, 1e4], budget: [300, 1e9], delta: 0.05, runs: 40, work: 3200}
  promises-increasing: {<<: *promises, shape: increasing}
  promises-decreasing: {<<: *promises, shape: decreasing}
  promises-unimodal: {<<: *promises, shape: unimodal}
  promises-concave: {<<: *promises, shape: concave}
  timing-noise: {table: coverage, kind: coverage, budget: 200, delta: 0.05, runs: 100, least_runs: 2}

fits:
  uniform-in-t: &budget {experiment: uniform-budget, factor: T, expected: -0.5, tolerance: 0.03}
  mtb-in-t: {<<: *budget, experiment: mtb-budget}
  utb-in-t: {<<: *budget, experiment: utb-budget}
  ctb-in-t: {<<: *budget, experiment: ctb-budget}
  best-any-in-t: {<<: *budget, experiment: best-any-budget}
  best-increasing-in-t: {<<: *budget, experiment: best-increasing-budget}
  best-unimodal-in-t: {<<: *budget, experiment: best-unimodal-budget}
  best-concave-in-t: {<<: *budget, experiment: best-concave-budget}
  uniform-in-k: {experiment: uniform-arms, factor: K, divide_by: log K, window: [10, 20], tolerance: 0.07, other_rates: true, must_reject: k}
  uniform-in-log-k: {experiment: uniform-exact, factor: log K, divide_by: K, window: [256, 1000], tolerance: 0.07, other_rates: true}
  uniform-matches-formula: {experiment: uniform-arms, factor: formula}
  mtb-in-log-k: {experiment: mtb-arms, factor: log K, window: [16, 256], tolerance: 0.07, other_rates: true}
  utb-in-k: {experiment: utb-arms, factor: K, window: [14, 19], tolerance: 0.07, other_rates: true}
  utb-one-gap-in-k: {experiment: utb-one-gap, factor: K, tolerance: 0.07, other_rates: true}
  moss-in-k: {experiment: moss-arms, factor: K, window: [4, 19], tolerance: 0.07}
  moss-in-t: {experiment: moss-budget, factor: T, expected: -0.5, tolerance: 0.07}
  ctb-in-log-log-k: {experiment: ctb-arms, factor: log log K, window: [4, 2048], tolerance: 0.07, other_rates: true}

  lazy-control: {<<: *budget, experiment: lazy-control, recorded: refuted}
  uniform-control: {experiment: uniform-control, factor: log K, tolerance: 0.07, recorded: refuted}
  mtb-control: {experiment: mtb-control, factor: log log K, tolerance: 0.07, recorded: refuted}

  # 0.04 is half the distance between the exponents for β = ½ and β = 1.
  uniform-holder: {experiment: uniform-holder, factor: T/log T, holder: true, expected: -1, tolerance: 0.04, window: [6, 24]}
  mtb-holder: {experiment: mtb-holder, factor: T, divide_by: log T, expected: -0.5, tolerance: 0.04, window: [30, 52]}
  utb-holder: {experiment: utb-holder, factor: T, holder: true, expected: -1, tolerance: 0.04}
  ctb-holder: {experiment: ctb-holder, factor: T, divide_by: log log T, expected: -0.5, tolerance: 0.04}
  # These have no window, and decide Table 2. The first two get a different verdict for each β, so their claims are checked instead.
  best-any-holder: {experiment: best-any-holder, factor: T/log T, holder: true, expected: -1, tolerance: 0.04, recorded: any}
  best-increasing-holder: {experiment: best-increasing-holder, factor: T, divide_by: log T, expected: -0.5, tolerance: 0.04, recorded: any}
  best-unimodal-holder: {experiment: best-unimodal-holder, factor: T, holder: true, expected: -1, tolerance: 0.04}
  best-concave-holder: {experiment: best-concave-holder, factor: T, divide_by: log log T, expected: -0.5, tolerance: 0.04}
  # Where the rate has not yet set in: reported, and not checked.
  mtb-holder-few-bins: {experiment: mtb-holder, factor: T, divide_by: log T, expected: -0.5, tolerance: 0.04, window: [0, 30], recorded: any}
  uniform-holder-whole: {experiment: uniform-holder, factor: T/log T, holder: true, expected: -1, tolerance: 0.04, recorded: any}
  utb-holder-noisy: {experiment: utb-holder-noisy, factor: T, holder: true, expected: -1, tolerance: 0.04, recorded: any}

  noise-scale: {experiment: noise-scale, factor: sigma, expected: 1, tolerance: 0.07}
  ctb-noise-scale: {experiment: ctb-noise-scale, factor: sigma, expected: 1, tolerance: 0.07}

  # Doubling adds a sawtooth of height √2, which three decades average out only so far.
  stopped-early: {experiment: stopped-early, factor: T, expected: -0.5, tolerance: 0.07}
  ctb-stopped-early: {experiment: ctb-stopped-early, factor: T, expected: -0.5, tolerance: 0.07}

  bisection-extra: {experiment: bisection-exact, factor: log log K, divide_by: log K, window: [2^60, 2^520], tolerance: 0.07}
  bisection-simulated: {experiment: bisection-arms, factor: log log K, divide_by: log K, window: [8, 256], recorded: any}
  bisection-matches-formula: {experiment: bisection-arms, factor: formula}

recorded:
  prop:unstr_lo: refuted
  prop:mon_lo/family: refuted
  prop:mo_hiprob_up: refuted
  cor:hireg: refuted
  prop:unimod_lo/proof: refuted
  prop:exp_uni_hi: refuted
  cor:tbppaclb: refuted
  cor:stppac: refuted
  sec:probdep/apt: refuted
  sec:probdep/apt-repaired: inconclusive
  tab:KV1/unstructured-holder: inconclusive
  tab:KV1/monotone-holder: inconclusive
  sec:contin/monotone: inconclusive
  sec:fixed_con/other-shapes: inconclusive
  lem:proba_xi_epsilon_zero: refuted
  thm:minmax/small-budget: refuted
  cor:stppaclb/any-delta: refuted
  sec:prob/concave: refuted
  prop:lb_cvx/published-proof: refuted
  # The rows that version 0.1.0 lacked are checked only if they are named.
  prop:lb_cvx/published: confirmed
  prop:exp_uni_hi/repaired: confirmed
  lem:proba_xi_epsilon_zero/repaired: confirmed
  cor:mo_exp_up/proof: confirmed
  sec:diss/cost: confirmed
