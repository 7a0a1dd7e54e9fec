"""The paper's algorithms, with the paper's constants. Departures: docs/reproducing/paper-to-code.md."""
