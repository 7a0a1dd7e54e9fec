"""The paper's algorithms, with the paper's constants. Departures: docs/paper-to-code.md."""
