# The rate check that CI runs: full.yaml with fewer runs, smaller grids and some wider tolerances.
output: results/quick
effort: 0.25

experiments:
  uniform-arms: {arms: [2^2, 2^6, 2^10, 2^12, 2^14, 2^16]}
  mtb-arms: {arms: [2^4, 2^8, 2^16, 2^24, 2^32, 2^45, 2^62, 2^128]}
  utb-few-arms: {arms: [2^4, 2^10]}
  utb-arms: {work: 4e8, runs: 2000, arms: [2^14, 2^15, 2^16, 2^17]}
  moss-arms: {arms: [2^4, 2^6, 2^8, 2^10, 2^12, 2^14]}
  ctb-arms: {arms: [2^4, 2^6, 2^10, 2^16, 2^32, 2^62, 2^256]}
  utb-budget: {least_runs: 12, work: 4e7, budget: [2e4, 6e4, 2e5, 6e5, 2e6, 2e7]}
  uniform-holder: {budget: [1e6, 1e7, 1e8, 1e9, 1e10]}
  moss-budget: {work: 6e7}
  utb-holder-noisy: {runs: 200, budget: [3e4, 1e5, 3e5]}
  ctb-holder: {runs: 100, refinements: 4}
  wrong-sigma: {assumed_sigma: [0.025, 0.1, 0.4]}
  error-by-budget: {least_runs: 60}
  apt-published: {least_runs: 20000}
  mtb-tail: {least_runs: 6000}
  uniform-tail: {least_runs: 6000}
  bisection-arms: {arms: [2^2, 2^4, 2^8, 2^16, 2^32, 2^62]}
  three-arms: {gaps: [0, 0.06, 0.1, 0.18]}
  best-increasing-stress: {arms: [2^4, 2^20]}
  best-decreasing-stress: {arms: [2^4, 2^20]}
  bisection-stress: {arms: [2^4, 2^20]}
  monotone-rivals-stress: {arms: [2^4, 2^20]}
  unimodal-stress: {arms: [2^4, 2^8]}
  utb-stress: {arms: [2^4, 2^8]}
  concave-stress: {arms: [2^4, 2^20]}
  concave-stress-long: {arms: 2^4}
  ctb-stress: {arms: 2^4}
  best-any-stress: {arms: [2^6, 2^8]}
  uniform-stress: {arms: [2^6, 2^8]}
  everyday-any: &everyday {arms: 100, budget: [1e3, 1e4]}
  everyday-increasing: *everyday
  everyday-unimodal: *everyday
  everyday-concave: *everyday

fits:
  mtb-in-log-k: {tolerance: 0.1}
  uniform-control: {tolerance: 0.1}
  utb-in-t: {tolerance: 0.06}
  utb-in-k: {tolerance: 0.2}
  moss-in-t: {tolerance: 0.1}
  moss-in-k: {tolerance: 0.1}
  ctb-in-log-log-k: {tolerance: 0.15}
  lazy-control: {tolerance: 0.06}
  mtb-control: {tolerance: 0.15}
  uniform-holder: {tolerance: 0.07}
  mtb-holder: {tolerance: 0.07}
  utb-holder: {tolerance: 0.07}
  ctb-holder: {tolerance: 0.07}
  noise-scale: {tolerance: 0.12}
  stopped-early: {tolerance: 0.1}
  ctb-stopped-early: {tolerance: 0.1}
