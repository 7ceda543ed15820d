"""Bow-tie studies and their assessment."""
