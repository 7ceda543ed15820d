import pytest

import bowtie
import questionnaires
from bowtie import InputError
from fuzzy import TFN
from tests.questionnaires.panels import STUDY, Panel, proposing


def traced(rated):
    return {code: (str(rating), rated.rounds.get(code)) for code, rating in rated.answers.items()}


def test_each_rating_is_traced_to_its_expert_and_round(panel, cli):
    panel.issue("evaluate")
    panel.replies(L1=[1, 2, 4, 5], S1=[3, 3, 3, 3])
    panel.collect()
    panel.issue()
    panel.replies(L1=["2 to 3", "don't know", None], I1=[1, 1, 1])
    panel.collect()

    preview = cli("delphi", "apply", panel.path, "--dry-run")
    assert "rating 2 -> E1: 2 to 3, E3: 4, E4: 5" in preview.out
    assert panel.path.read_text(encoding="utf-8") == STUDY
    previous = cli("delphi", "apply", panel.path, "--json").json["previous"]
    assert previous.endswith("study.before-round-2.yaml")
    assert panel.path.with_name("study.before-round-2.yaml").read_text(encoding="utf-8") == STUDY
    content = panel.study.content
    assert traced(content.threats["rust"]) == {"E1": ("2 to 3", 2), "E3": ("4", 1), "E4": ("5", 1)}
    assert traced(content.consequences["fire"].severity)["E4"] == ("3", 1)  # settled in round 1
    assert "}  # a guess\n" in panel.path.read_text(encoding="utf-8")
    assert "up to date" in cli("delphi", "apply", panel.path).out


def test_a_measured_value_is_replaced_only_on_request_and_only_once(panel):
    panel.issue("barriers")
    panel.replies(B1=[1, 1, 1])
    panel.collect()
    assert "keeps its value, probability 0.1;" in panel.apply().notes[0]
    assert panel.study.content.barriers["valve"].probability == TFN.crisp(0.1)

    panel.decide("Values", B1={"Decision": "Replace", "Reason": "The test was void"})
    measured = panel.path.read_text(encoding="utf-8")
    panel.path.write_text(
        measured.replace("probability: 0.1", "probability: 0.2"), encoding="utf-8"
    )
    assert not panel.apply().changes  # the decision was about another value
    panel.path.write_text(measured, encoding="utf-8")
    panel.apply()
    content = panel.study.content
    assert content.barriers["valve"].ways == ["ratings"]
    assert content.delphi.rounds["1"].replaced[0].endswith("probability 0.1): The test was void")


def test_only_the_facilitator_removes(panel):
    panel.issue("identify")
    panel.replies(T1=["no", "no", "no", "no"], T2=["no", "no", "no", "yes"])
    panel.collect()
    assert len(panel.apply().after.content.threats) == 2
    panel.decide("Removals", T1="remove", T2="keep")
    assert panel.apply().notes == ('barrier "valve" is no longer used.',)
    assert list(panel.study.content.threats) == ["surge"]
    assert "# a guess" in panel.path.read_text(encoding="utf-8")


def test_a_proposal_for_a_removed_threat_names_the_removal(panel):
    panel.issue()
    panel.reply("E1", {"T1": "no"}, edit=proposing(barriers=[("N1", "Coating", 2)]))
    panel.collect()
    panel.decide("Removals", T1="remove")
    panel.decide("Proposals", P1_01="accept")
    with pytest.raises(InputError, match=r'threat "rust" goes by your decision on .* Removals'):
        panel.apply()


def test_what_others_depend_on_is_not_removed(tmp_path):
    panel = Panel(tmp_path, STUDY.replace("severity: 4", "severity: 4, given: rust"))
    panel.issue("identify")
    panel.replies(T1=["no"])
    panel.collect()
    panel.decide("Removals", T1="remove")
    with pytest.raises(InputError, match=r'Removals!E4: .* consequence "fire" depends on it'):
        panel.apply()


def test_proposals_are_accepted_merged_or_rejected(panel):
    panel.issue("identify, barriers")
    panel.reply("E1", edit=proposing(["Quake", "Aliens"], [("N1", "Coating", 2)]))
    panel.reply(
        "E2", edit=proposing(["Tremor"], [("N2", "Coatings", 3), ("N3", "safety valves", 1)])
    )
    refs = {e.proposal.text: e.ref for group in panel.collect().proposals for e in group.members}

    def decide(decisions):
        panel.decide("Proposals", **{refs[t].replace("-", "_"): d for t, d in decisions.items()})

    decide({"Quake": "acept", "Tremor": "merge", "Coatings": "merge"})
    with pytest.raises(InputError) as refusal:
        panel.apply()
    assert len(refusal.value.findings) == 3 and panel.path.read_text(encoding="utf-8") == STUDY

    decide(
        {
            "Quake": {"Decision": "accept", "Proposal": "Earthquake: M > 5"},
            "Tremor": {"Merge into": refs["Quake"]},
            "Aliens": "reject",
            "Coating": "accept with ratings",
            "safety valves": "merge",
        }
    )
    assert "cannot be assessed yet" in panel.apply().notes[-1]
    content = panel.study.content
    assert list(content.threats) == ["rust", "surge", "earthquake_m_5"]
    quake = content.threats["earthquake_m_5"]
    assert (quake.name, quake.category, quake.ways) == ("Earthquake: M > 5", "Well", [])
    assert "(E1)" in quake.source and "(E2)" in quake.source
    assert traced(content.barriers["coating"]) == {"E1": ("2", 1), "E2": ("3", 1)}
    lines = (content.threats["rust"], content.threats["surge"], content.consequences["fire"])
    assert [line.barriers for line in lines] == [("valve", "coating"), ("coating",), ("valve",)]
    assert panel.apply().content is None


WITHOUT_NUMBERS = """\
hazard: Hydrogen
top_event: Leak
experts: {E1: {}}
events:
  crack:
threats:
  1.10:
  both: {gate: or, inputs: [crack], barriers: valve}
barriers:
  valve:
    escalation:
      - name: Ice
consequences:
  fire:
  smoke:
    severity: {people: 4}
    barriers: [valve]
    reduced_severity: {valve: {people: 2}}
"""


@pytest.mark.parametrize("suffix", [".yaml", ".xlsx"])
def test_a_study_without_numbers_gets_all_of_them(tmp_path, cli, suffix):
    panel = Panel(tmp_path, WITHOUT_NUMBERS)
    if suffix == ".xlsx":
        assert cli("convert", panel.path, panel.path.with_suffix(suffix)).code == 0
        panel.path = panel.path.with_suffix(suffix)
    panel.issue("evaluate,barriers")
    panel.reply("E1", {"L1": 2, "V1": 3, "V2": 1, "B1": 3, "S1": 4, "S2": 5, "S3": "1 to 2"})
    panel.collect()
    update = panel.apply()
    assert update.notes == () and panel.path.with_suffix(f".before-round-1{suffix}").exists()
    content = panel.study.content
    assert traced(content.barriers["valve"].escalation[0]) == {"E1": ("1", 1)}
    assert (
        traced(content.consequences["smoke"].reduced_severity["valve"].people)["E1"][0] == "1 to 2"
    )
    assert content.delphi == update.after.content.delphi
    # 1e-3 + 1e-2 · (0.1 + 0.9e-4), to first order
    assert bowtie.assess(panel.study).top_event.figure.peak == pytest.approx(2e-3, rel=0.01)
    assert panel.apply().content is None


def test_a_study_that_changed_after_the_preview_is_left_alone(panel):
    panel.issue("evaluate")
    panel.replies(L1=[3])
    panel.collect()
    update = questionnaires.plan(panel.study)
    panel.path.write_text(STUDY + "title: edited", encoding="utf-8")
    with pytest.raises(InputError, match="changed meanwhile"):
        questionnaires.apply(update)


def test_a_withdrawn_return_takes_its_ratings_with_it(panel):
    panel.issue("evaluate")
    panel.replies(L1=[3, 4])
    panel.collect()
    panel.apply()
    (panel.returns / "from E2.xlsx").unlink()
    panel.collect(fresh=True)
    assert traced(panel.apply().after.content.threats["rust"]) == {"E1": ("3", 1)}
