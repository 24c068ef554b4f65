"""Habits of offices and of people that could be misread without a sign. Invented numbers."""

from math import inf

import pytest

import demometria as dm
from demometria.io import select


def test_october_in_roman_figures_is_not_the_symbol_for_age(read):
    table = read("Rok;VIII;IX;X;XI;Razem\n2020;8;9;10;11;38\n")
    assert select.monthly(table).rename(str).to_dict() == {f"2020-{m:02}": m for m in range(8, 12)}


def test_months_in_the_data_banks_headings(read):
    table = read('Kod;Nazwa;"styczeń;2020;[osoba]";"luty;2020;[osoba]";\n0200000;A;5;6;\n')
    assert select.monthly(table).rename(str).to_dict() == {"2020-01": 5, "2020-02": 6}


@pytest.mark.parametrize(
    ("heading", "name", "expected"),
    [
        ("Deaths per 1000", "mx", 0.005),
        ("Zgony na 100 tys. ludności", "mx", 0.00005),
        ("Births per 1000 women", "asfr", 0.005),
        ("Deaths (%)", "deaths_share", 5),
        ("qx (%)", "qx", 0.05),
        ("1000qx", "qx", 0.005),
        ("q", "qx", 5),
        ("Number left alive (lx)", "lx", 5),
        ("Deaths (dx)", "deaths", 5),
        ("nDx", "deaths", 5),
        ("Population ('000)", "population", 5000),
        ("2020 (w tys.)", "value", 5000),
        ("2021 a)", "value", 5),
    ],
)
def test_a_heading_gives_the_measure_and_the_unit(read, heading, name, expected):
    table = read(f"age;{heading}\n20-24;5\n")
    assert select.value_columns(table) == [name]
    assert table[name].tolist() == [pytest.approx(expected)]


def test_a_unit_in_the_title_belongs_to_the_heading_that_repeats_it(read):
    table = read("Deaths, and people in thousands\nage;deaths;population (thousands)\n0;5;2\n")
    assert (table.deaths[0], table.population[0]) == (5, 2000)


@pytest.mark.parametrize(
    ("ages", "widths"),
    [
        ("0-1;1-5;5-10;10+", [1, 4, 5, inf]),
        ("0-1;1-2;2-3", [1, 1, 1]),
        ("0-1;2-4;5+", [2, 3, inf]),
        ("0-1;1-4;5-9", [2, 4, 5]),
        ("0-64;65 i więcej razem", [65, inf]),
        ("0-64;65-79;80+;65+ total", [65, 15, inf]),
        ("0-84;85 lat i więcej  and more", [85, inf]),
    ],
)
def test_the_other_labels_settle_a_group(read, ages, widths):
    table = read("age;deaths\n" + "".join(f"{age};1\n" for age in ages.split(";")))
    assert table.width.tolist() == widths


@pytest.mark.parametrize("last", ["over 85;", "w wieku 85 lat i więcej;."])
def test_a_last_group_without_figures_is_not_a_footnote(read, last):
    deaths = select.schedule(read(f"age;deaths\n0-84;1\n{last}\n"))
    assert deaths.isna().to_dict() == {0: False, 85: True}


def test_a_sex_and_its_total_in_the_column_of_ages(read):
    table = read("Wiek;Zgony\nOgółem;10\n0;4\n1+;6\nMężczyźni;3\n0;1\n1+;2\nKobiety;7\n0;3\n1+;4\n")
    found = [select.schedule(table, sex=sex).tolist() for sex in ("total", "male", "female")]
    assert found == [[4, 6], [1, 2], [3, 4]]


def test_townsmen_are_not_all_men(read):
    table = read("x;qx\nMężczyźni ogółem\n0;0,1\nMężczyźni w miastach\n0;0,2\n")
    assert select.schedule(table)[0] == 0.1
    assert select.schedule(table, category="w miastach")[0] == 0.2
    rows = [["x", "qx"], [0, 0.1]]
    with pytest.raises(dm.InputError, match="sheet="):
        read({"Mężczyźni miasta": rows, "Kobiety wieś": rows})


def test_the_uns_indicators_have_no_age_groups(read):
    table = read(
        "LocID,Location,Time,TPopulation1Jan,TPopulation1July,TPopulationMale1July,LE15\n"
        "1,Inventia,2020,1.5,2.5,1.25,60.5\n"
    )
    assert "age" not in table
    assert table.set_index("sex").population.to_dict() == {"total": 2500, "male": 1250}


def test_eurostats_life_table_with_labels_only(read):
    table = read(
        "DATAFLOW,indic_de,age,geo,TIME_PERIOD,OBS_VALUE\n"
        "X,Age specific death rate (Mx),Less than 1 year,Inventia,2020,0.004\n"
    )
    assert select.schedule(table, "mx")[0] == 0.004


def test_only_a_death_ends_a_line_in_death(read):
    left = read("birth,death,date of emigration\n1950-01-01,alive,1980-01-01\n")
    line = select.lines(left, until="2020-12-31").iloc[0]
    assert (line.exit.year, line.died) == (1980, False)
    with pytest.raises(dm.InputError, match="which exits are deaths"):
        select.lines(read("birth,exit,censored\n1950-01-01,1980-01-01,1\n"))
    with pytest.raises(dm.InputError, match=r"Row 2.*unknown date"):
        read("birth,death\n1850-01-01,?\n")


def test_a_misspelt_territory_does_not_drop_the_year(read):
    table = read("year,age,population\n1958,0,1\n1959-,0,2\n1959+,0,3\n")
    with pytest.raises(dm.InputError, match="There are: before, after"):
        select.surface(table, territory="later")


def test_rates_by_triangle_are_not_added(read):
    table = read("year,age,cohort,asfr\n2000,20,1980,0.1\n2000,20,1979,0.2\n")
    with pytest.raises(dm.InputError, match="Rates by triangle"):
        select.surface(table)
    assert select.triangles(table).asfr.tolist() == [0.1, 0.2]


def test_a_hyphen_stands_for_any_dash(read):
    assert read("age;deaths\n0;–\n1;-\n2;3\n", zero="-").deaths.tolist() == [0, 0, 3]
