"""Pressat's split of deaths. Chapter 7 quotes its failure for infants."""

import demometria as dm


def test_infant_deaths_crowd_into_the_lower_triangle(shared_data):
    def girls(name):
        table = dm.read(shared_data / "hmd" / f"GBR_SCO.{name}.txt")
        return table.query("sex == 'female' and 1980 <= year <= 2011")

    deaths = girls("Deaths_lexis").query("age <= 5")
    split = dm.split_squares(
        deaths.pivot_table("deaths", "age", "year", aggfunc="sum"),
        girls("Population").pivot(index="age", columns="year", values="population"),
        births=girls("Births").set_index("year").births,
    )
    true = deaths.query("age == 0").groupby("triangle", observed=True).deaths.sum()
    estimate = split.query("age == 0").sum()
    assert [round(100 * d["lower"] / d.sum()) for d in (true, estimate)] == [84, 58]
