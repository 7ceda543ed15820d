import pytest

from tests.questionnaires.panels import Panel


@pytest.fixture
def panel(tmp_path):
    return Panel(tmp_path)
