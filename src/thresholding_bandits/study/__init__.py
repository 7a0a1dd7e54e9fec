"""The test of the paper: config → shards → tables → verdicts → figures. The library never imports it."""
