"""Real downloads, held to the totals and summaries that their producers publish."""

import json

import numpy as np
import pandas as pd
import pytest

import demometria as dm
from demometria.cli.main import main
from demometria.io import select

GUS = "gus/tablice_trwania_zycia_w_latach_1990-2022.xlsx"


@pytest.fixture
def read(shared_data):
    return lambda name: dm.read(shared_data / name)


def test_every_mortality_and_fertility_database_file_is_recognised(shared_data):
    paths = list(shared_data.glob("h[mf]d/*"))
    assert len(paths) >= 24
    for path in paths:
        table = dm.read(path)
        assert table.attrs["source"].startswith("Human"), path
        assert "value" not in table, path


def test_triangles_add_up_to_the_published_squares(read):
    squares = select.surface(read("hmd/GBR_SCO.Deaths_1x1.txt"), sex="male")
    added = select.surface(read("hmd/GBR_SCO.Deaths_lexis.txt"), sex="male")
    assert squares.shape == (111, 157)
    # Three numbers, each rounded to 0.01.
    np.testing.assert_allclose(added, squares, rtol=0, atol=0.015)


def test_rates_and_orders_add_up_to_the_published_tfr(read):
    published = read("hfd/DEUTEtfrRR.txt").set_index("year")["tfr"]
    # The TFR is rounded to 0.001, and each of 44 rates to 0.00001.
    total = dm.tfr(select.surface(read("hfd/DEUTEasfrRR.txt")))
    np.testing.assert_allclose(total, published, rtol=0, atol=0.0005 + 44 * 0.000005)
    orders = sum(select.by_order(read("hfd/DEUTEasfrRRbo.txt")).values()).sum()
    np.testing.assert_allclose(
        orders, published[orders.index], rtol=0, atol=0.0005 + 220 * 0.000005
    )


def test_months_add_up_to_the_years_totals(read, shared_data):
    raw = pd.read_csv(shared_data / "hmd/FRATNPbirthbymonth.txt")
    births = select.monthly(read("hmd/FRATNPbirthbymonth.txt"))
    assert births.groupby(births.index.year).sum().tolist() == list(raw.Births[raw.Month == "TOT"])


def test_the_data_bank_keeps_its_codes_and_its_gaps(read, shared_data):
    (path,) = shared_data.glob("gus/LUDN_2137*")
    table, raw = read(path), pd.read_csv(path, sep=";", dtype={"Kod": str})
    assert table["code"].tolist() == raw["Kod"].tolist()
    np.testing.assert_equal(table["value"].to_numpy(), raw["Wartosc"].to_numpy())
    women = select.surface(table, region="dolnoslaskie", sex="kobiety")
    assert list(women.index) == [0, *range(15, 75, 5)]
    assert np.isnan(women.loc[0, 2000])


def test_eurostats_rates_give_its_own_tfr(read, shared_data):
    raw = pd.read_csv(shared_data / "eurostat/estat_demo_frate.tsv", sep="\t", index_col=0)
    published = float(raw.loc["A,NR,TOTAL,COMPLET,PL", "2020 "].split()[0])
    table = read("eurostat/estat_demo_frate.tsv")
    rates = select.schedule(table, region="PL", year=2020, width=1)
    assert dm.tfr(rates) == pytest.approx(published, abs=45 * 0.000005)
    grouped = select.schedule(table, region="PL", year=2020, width=5)
    assert list(grouped.index) == list(range(10, 55, 5))
    assert grouped[25] == float(raw.loc["A,NR,Y25-29,COMPLET,PL", "2020 "].split()[0])


def test_eurostats_births_agree_with_the_fertility_database(read):
    by_age = read("eurostat/estat_demo_fordagec_defaultview_filtered_en.csv")
    by_month = select.monthly(read("hmd/POLbirthbymonth.txt"))
    # Mothers under 15 and over 49 are not in the extract; they are under 1 in 1,000.
    lacking = by_month["2019"].sum() - select.schedule(by_age, region="Poland", year=2019).sum()
    assert 0 < lacking < by_month["2019"].sum() / 1000


@pytest.mark.parametrize(
    ("name", "year"),
    [(GUS, 1990), ("hmd/GBR_SCO.fltper_1x1.txt", 1855), ("hmd/GBR_SCO.fltper_5x1.txt", 2011)],
)
def test_the_command_lands_on_the_published_life_expectancy(read, shared_data, capsys, name, year):
    options = ["--sex", "female", "--year", str(year), "--format", "json"]
    assert main(["lifetable", str(shared_data / name), *options]) == 0
    published = select.schedule(read(name), "ex", sex="female", year=year)[0]
    assert json.loads(capsys.readouterr().out)[0]["ex"] == pytest.approx(published, abs=0.01)
