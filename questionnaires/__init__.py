"""Delphi rounds."""
