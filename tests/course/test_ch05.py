"""Set 5 on the book's data, with answers worked out apart from the set."""

import pandas as pd
import pytest

import demometria as dm
from demometria import datasets
from demometria.course import WrongAnswer, open_set
from demometria.course.catalogue import load_set


def test_the_books_answers(capsys):
    work = open_set("ch05")
    work.check("total_fertility", [5 * 0.456, 5 * 0.273, 5 * 0.263])
    work.check("gross_reproduction", [1.106, 0.662, 0.638])
    work.check("against_2017", [1.53, 0.93, 0.90])
    work.check("cohort_rate", 0.946)
    work.check("rate_at_15", 1.107)
    assert capsys.readouterr().out.count("✓") == 5


def test_the_nrr_is_the_packages_and_not_the_grr(capsys):
    work = open_set("ch05")
    asfr, mx = work.data("5").asfr, datasets.un_death_rates(sex="female")
    tables = {year: dm.life_table(mx=mx[year], sex="female") for year in (1980, 2000)}
    tables[2007] = dm.life_table(qx=datasets.poland_qx("female")[2007], sex="female")
    work.check("net_reproduction", [round(dm.nrr(asfr[y], t), 3) for y, t in tables.items()])
    assert "✓" in capsys.readouterr().out
    with pytest.raises(WrongAnswer):
        work.check("net_reproduction", dm.grr(asfr))


def test_the_national_table_for_2000_gives_the_same_answers(shared_data):
    """Exercises 5 and 6.4 say how little the table that Rossa asks for would change."""
    path = shared_data / "gus" / "tablice_trwania_zycia_w_latach_1990-2022.xlsx"
    rows = pd.read_excel(path, sheet_name="2000", skiprows=3)
    national = rows[rows.sex == 2].set_index("x")
    ours = next(e for e in load_set("ch06").exercises if e.name == "6.4").book()
    stable = dm.stable_population(ours.asfr, national, method="log")
    assert stable.nrr == pytest.approx(ours.nrr(), abs=0.001)
    assert round(stable.generation_length, 2) == round(ours.generation_length(), 2)
    assert round(stable.r, 4) == round(ours.rho(), 4)
