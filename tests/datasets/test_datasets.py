import pytest

from demometria import InputError, datasets


@pytest.mark.parametrize("name", datasets.names())
def test_every_table_has_rows_and_a_credit(name):
    credit = datasets.credit(name)
    assert all([len(datasets.load(name)), credit.title, credit.producer, credit.terms])


def test_danish_triangles_add_up_to_the_squares():
    squares = datasets.denmark_triangles("male").person_years.groupby(["age", "year"]).sum()
    exposure = datasets.denmark_exposure("male").loc[:98]
    assert (squares.unstack().loc[:98, exposure.columns] - exposure).abs().max().max() < 0.02


def test_known_figures():
    # Halley adds 107 people over 84, and prints a total of 34,000.
    assert datasets.halley().sum() + 107 == 34_000
    # Rossa's table 5 has 0.180 for Polish women aged 20-24 in 1980.
    assert datasets.un_fertility().loc[20, 1980] == pytest.approx(0.180, abs=0.005)
    assert (
        (datasets.poland_qx("male").loc[20:80] > datasets.poland_qx("female").loc[20:80])
        .all()
        .all()
    )


def test_a_changed_copy_leaves_the_table_alone():
    table = datasets.load("halley")
    table["persons"] = 0
    assert datasets.halley()[1] == 1000


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(InputError, match="'Poland', not 'Polska'"):
        datasets.un_fertility("Polska")
