"""The `bowtie` command."""
