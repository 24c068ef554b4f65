import pandas as pd
import pytest

from demometria import InputError, checks

LONG = pd.DataFrame({"year": 2000, "age": [0, 5], "mx": [0.1, 0.2]})


def test_a_long_table_left_with_two_index_levels():
    with pytest.raises(InputError, match="indexed by year and age"):
        checks.as_schedule(LONG.set_index(["year", "age"]).mx, "mx")


def test_ages_stored_as_categories():
    schedule = LONG.astype({"age": "category"}).set_index("age").mx
    assert checks.as_schedule(schedule, "mx").to_dict() == {0: 0.1, 5: 0.2}


def test_a_bad_cell_of_a_surface_is_named():
    surface = pd.DataFrame({2000: [1, 2], 2001: [3, "4,5"]}, [15, 20]).rename_axis(columns="year")
    with pytest.raises(InputError, match="not a number at age 20, year 2001"):
        checks.as_surface(surface, "asfr")
