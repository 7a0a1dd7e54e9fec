"""The file of samples, and reading it as spreadsheets save it."""
