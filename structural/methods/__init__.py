"""Reliability methods. Each is a function of a standard normal space that knows nothing of rock."""
