"""Random variables, reliability methods and physical models."""
