import sys

from bowtie_cli.console import print_table


def test_the_last_column_wraps_in_a_window_but_not_in_a_pipe(capsys, monkeypatch):
    monkeypatch.setenv("COLUMNS", "31")
    rows = [["low", "Hydrogen reaches drinking water along the cement"]]
    print_table(["Level", "Consequence"], rows)
    assert capsys.readouterr().out.splitlines()[2:] == [f"low    {rows[0][1]}"]
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    print_table(["Level", "Consequence"], rows)
    assert capsys.readouterr().out.splitlines()[2:] == [
        "low    Hydrogen reaches",
        "       drinking water along",
        "       the cement",
    ]
