"""`python -m bowtie_cli` is the `bowtie` command, for machines where it is not on the path."""

from bowtie_cli.main import run

if __name__ == "__main__":
    run()
