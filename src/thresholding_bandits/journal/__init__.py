"""The file of samples or visits, and reading it as spreadsheets save it."""
