"""The permit report: a module for each chapter."""
