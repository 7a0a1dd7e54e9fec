"""One function a figure, declared with its tables and its caption."""
