"""What `shape=` runs: our algorithms, one for each shape."""
