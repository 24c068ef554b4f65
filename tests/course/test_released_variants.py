"""Students hold notebooks with these numbers, so no release may change them."""

import json
from pathlib import Path

import pytest

from demometria.course.catalogue import load_set, set_names
from demometria.course.classroom.paper import fingerprint

RELEASED = json.loads((Path(__file__).parent / "released_variants.json").read_text())
SEEDS = (None, *range(1, 13))


@pytest.mark.parametrize("name", set_names())
def test_a_seed_gives_the_numbers_that_it_always_gave(name):
    now = {
        exercise.name: fingerprint([exercise.variant(seed).data for seed in SEEDS])
        for exercise in load_set(name).exercises
    }
    assert now == RELEASED.get(name), "add a new exercise's line to released_variants.json"
