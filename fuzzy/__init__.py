"""Fuzzy numbers and opinions."""
