from functools import cache

import pytest

import bowtie
from bowtie.template import TEMPLATES


@pytest.fixture(scope="session")
def assessed():
    """The assessment of a template, by its name."""
    return cache(lambda name: bowtie.assess(bowtie.load(TEMPLATES / name / "study.yaml")))
