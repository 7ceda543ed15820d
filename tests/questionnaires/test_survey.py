import pytest

import questionnaires
from bowtie import InputError


def export(folder, text, name="export.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def medians(survey):
    return {item.name: item.statistics.quartiles.median for item in survey.items}


def test_the_enlight_export_as_it_is(shared, cli):
    # The ratings are the ENLIGHT panel's; the figures were counted independently.
    path = shared / "data" / "delphi" / "enlight-round-1.xlsx"
    found = cli("delphi", "analyse", path, "--scale", "1-7", "--json").json
    counts = [found[key] for key in ("experts", "ratings", "dont_know", "blank", "rated_high")]
    assert (len(found["items"]), counts) == (61, [65, 3462, 484, 19, 30])
    first = found["items"][0]
    assert first["name"].startswith("11.1.")
    assert (first["q1"], first["median"], first["q3"]) == (6, 7, 7)
    assert "Correct --scale" in cli("delphi", "analyse", path, "--scale", "1-5").err


def test_kendalls_w_and_the_report(tmp_path, cli):
    # The rank sums are 3.5, 10.5, 13, 5.5 and 12.5, so S = 71.5; the ties take 3·18 from 1080.
    path = export(tmp_path, "ID,a,b,c,d,<b>e\n1,1,5,7,2,8\n2,1,6,8,3,6\n3,2,5,4,2,5\n")
    found = cli("delphi", "analyse", path, "--scale", "1-9", "--json", "--out", tmp_path).json
    assert found["kendall_w"] == pytest.approx(12 * 71.5 / (1080 - 54))
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert "&lt;b&gt;e" in page and "<b>e" not in page


def test_a_tools_own_rows_and_columns_are_not_ratings(tmp_path):
    text = (
        "Exported panel\n\n"
        "StartDate;Finished;ResponseId;Age;Q1;Q2;Q3\n"
        "Start Date;Finished;Response ID;Age;Leak;Fire;Remarks\n"
        '{"a":1};{"a":2};{"a":3};{"a":4};{"a":5};{"a":6};{"a":7}\n'
        "2026-01-05;1;R_a;4;-2 - Rare;0;fine\n"
        "2026-01-06;1;R_b;50;Rare;99;n/a\n"
        "2026-01-07;1;R_c;60;3;oops;\n"
        "Mean;1;;38;1;0;\n"
    )
    survey = questionnaires.analyse(export(tmp_path, text), "-3 to 3", dont_know=["99"])
    assert survey.experts == ["R_a", "R_b", "R_c"]
    assert medians(survey) == {"Q1 Leak": -2, "Q2 Fire": 0}
    assert [letters for letters, _ in survey.skipped] == ["A", "B", "D", "G"]
    assert [problem.place.split(", ")[-1] for problem in survey.problems] == ["F8", "row 9"]
    assert survey.total("dont_know") == 1


def test_words_alone_need_their_labels(tmp_path):
    path = export(tmp_path, "Expert,a,b\nx,Bad,Good\nsilent,,\nMax,fair,good\n")
    with pytest.raises(InputError, match="--labels"):
        questionnaires.analyse(path, "1-3")
    survey = questionnaires.analyse(path, "1-3", labels=["bad", "fair", "good"])
    assert medians(survey) == {"a": 1.5, "b": 3} and survey.experts == ["x", "Max"]


def test_stability_follows_experts_and_items_not_positions(tmp_path):
    first = export(tmp_path, "Expert,a,b\nx,1,5\ny,2,5\nz,3,5\ngone,5,1\n", "first.csv")
    second = export(tmp_path, "Expert,b,a\nZ,5,3\ny,5,2\nx,5,2\nnew,1,1\n")
    survey = questionnaires.analyse(second, "1-5", previous=first)
    assert [item.statistics.stability[:2] for item in survey.items] == [(3, 0), (3, 1)]


@pytest.mark.parametrize(
    ("text", "scale", "cause"),
    [
        ("Expert,a,b\nx,1,2\nX,2,2\n", "1-5", "has answered in row 2 too"),
        ("3,1,2\n2,2,2\n", "1-5", "answers, not headings"),
        ("Expert,a,b\n", "1-5", "no table"),
        ("Expert,a\nx,1\n", "5-1", "cannot be used"),
        ("Expert,a,b\nx,1,7\ny,2,6\nz,2,7\n", "1-5", "Correct --scale"),
    ],
)
def test_refusals(tmp_path, text, scale, cause):
    with pytest.raises(InputError, match=cause):
        questionnaires.analyse(export(tmp_path, text), scale)
