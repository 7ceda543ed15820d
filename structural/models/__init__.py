"""Physical models: vectorised functions that know nothing of probability."""
