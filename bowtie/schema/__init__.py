"""The keys that a study file may have, and what each may hold."""
