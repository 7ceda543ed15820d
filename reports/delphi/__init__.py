"""Reports of Delphi rounds: for the facilitator, and the permit report's chapter."""
