# What version 0.1.0's full.yaml had, and today's has not. A config that names one of these entries gets it back.
experiments: {}
fits: {}
# Verdicts that have since been revised. A config that records one of these gets today's in its place.
recorded:
  prop:exp_uni_hi: confirmed
