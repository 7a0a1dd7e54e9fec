"""Sequential searches: they choose each batch from all the samples so far, and so can stop as soon as they are sure.

The aim is an (ε, δ)-PAC answer: with probability 1 − δ, no mislabelled arm is further than ε from the threshold τ.
Each arm has a confidence sequence for its mean. The arm *may be labelled above* once the lower end is at least τ − ε,
and *may be labelled below* once the upper end is under τ + ε. With no shape, every arm needs one of the two. A shape
passes labels on from a few arms to the rest.

Each shape has a *step* function. It looks at the `SearchState`, and adds the batches that it wants next to a list. When
it adds none, the search is over. searches.py has the loop, and docs/proofs/certificate.md proves the guarantee.
"""
