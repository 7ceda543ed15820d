from pathlib import Path

import pytest

from bowtie.errors import InputError
from bowtie.files.disk import write_file
from bowtie.files.output_folder import write_outputs


def test_a_file_is_not_replaced_unasked(tmp_path):
    write_file(tmp_path / "a.txt", "first", overwrite=False)
    with pytest.raises(InputError, match="--force"):
        write_file(tmp_path / "a.txt", "second", overwrite=False)
    assert (tmp_path / "a.txt").read_bytes() == b"first"


def test_a_locked_file_stays_whole_and_nothing_is_left_behind(tmp_path, monkeypatch):
    def locked(*_):
        raise PermissionError

    write_file(tmp_path / "a.xlsx", "first", overwrite=False)
    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(InputError, match="open in Excel"):
        write_file(tmp_path / "a.xlsx", "second", overwrite=True)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a.xlsx": b"first"}


def test_results_are_replaced_until_the_user_changes_one(tmp_path):
    write_outputs(tmp_path, {"a": "1", "b": "1"}, force=False)
    write_outputs(tmp_path, {"a": "2", "b": "2"}, force=False)
    (tmp_path / "b").write_bytes(b"my notes")
    with pytest.raises(InputError, match="you changed it"):
        write_outputs(tmp_path, {"a": "3", "b": "3"}, force=False)
    assert [(tmp_path / name).read_bytes() for name in "ab"] == [b"2", b"my notes"]
    write_outputs(tmp_path, {"a": "3", "b": "3"}, force=True)
    assert (tmp_path / "b").read_bytes() == b"3"
