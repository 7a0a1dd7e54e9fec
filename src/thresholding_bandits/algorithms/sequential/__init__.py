"""The searches that choose each batch from all the samples so far, so that they can end when they are sure.

A *review* looks at what has been seen, adds the batches that it wants to a list, and adds none once it is sure.
An arm *may go above* once its mean is surely at least threshold − ε, and *may go below* once it is surely under
threshold + ε. Each shape needs that of only a few arms, or of all when there is no shape.
"""
