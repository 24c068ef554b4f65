"""Otto's models on the Human Fertility Database's rates, against his printed results."""

import json
import re
from pathlib import Path

import numpy as np
import pytest

import demometria as dm
from demometria.fertility.models.completion import backtest
from demometria.fertility.models.indicators import indicators
from demometria.io import select
from scripts import validate_otto as otto

CHAPTER = Path(__file__).parents[2] / "chapters" / "10-lee-carter"


@pytest.fixture(scope="module")
def poland(shared_data):
    return otto.polish_rates(shared_data / "hfd" / "asfrRR.txt")


def cells_of(page, kind):
    cells = json.loads((CHAPTER / f"{page}.ipynb").read_text(encoding="utf-8"))["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == kind]


def quoted_rows(page, label):
    """The numbers in each row of a page's Markdown tables that starts with this label."""
    rows = re.findall(rf"^\| {label}[^|]*\|(.*)\|$", "\n".join(cells_of(page, "markdown")), re.M)
    return [[float(n) for n in row.replace("−", "-").replace(",", "").split("|")] for row in rows]


# One test, so that parallel workers do not each repeat the six searches.
def test_the_six_fits_reproduce_the_paper(poland):
    fits = otto.six_fits(poland)
    ours = {key: fit.aic + fit.penalty for key, fit in fits.items()}
    his = {key: total for key, (_, total) in otto.CRITERIA.items()}
    for key, fit in fits.items():
        assert fit.converged and not fit.sigma_held, key
        assert fit.weights.tolist() == otto.WEIGHTS
        assert ours[key] <= his[key] + 0.005 * abs(his[key]), key
    assert sorted(ours, key=ours.get) == sorted(his, key=his.get)
    for model, printed in otto.LEADING_RHO.items():
        assert fits[model, True].rho[list(printed)].to_dict() == pytest.approx(printed, abs=0.05)
    period = fits["period", True]
    assert period.level[list(otto.LEVELS)].to_dict() == pytest.approx(otto.LEVELS, abs=0.03)
    assert f"{ours['cohort', True]:.1f} (-15675.9)" in otto.comparison(fits)

    # What the chapter quotes.
    for model in otto.MODELS:
        rows = [[source[model, False], source[model, True]] for source in (his, ours)]
        assert np.array(quoted_rows("6-poland", model.title())) == pytest.approx(
            np.array(rows), abs=1
        )
    assert period.rho[list(otto.LEADING_RHO["period"])].tolist() == pytest.approx(
        [0.43, 0.24, 0.35, 0.19], abs=0.0051
    )
    assert (period.level - period.observed.sum()).abs().max() < 0.03


def test_the_real_residuals_have_the_patches_that_the_chapter_quotes(poland):
    fit = dm.fit_fertility(poland.loc[:, :2018], model="period", autoregression=False, search=False)
    z = fit.residuals.div(np.sqrt((fit.residuals**2).mean(axis=1)), axis=0)
    found = [
        z.stack().corr(z.shift(i).shift(j, axis=1).stack()) for i, j in [(1, 0), (0, 1), (1, 1)]
    ]
    assert np.round(found, 2).tolist() == [0.76, 0.80, 0.84]


@pytest.mark.parametrize(("model", "column", "draws"), [("cohort", 1, 20), ("period", 2, 0)])
def test_the_backtest_falls_as_the_chapter_says(poland, model, column, draws):
    test = backtest(poland, otto.BACKTEST_YEARS, model=model, draws=draws)
    errors = (
        test[["frozen", "completed"]].sub(test.actual, axis=0).abs().groupby("last_year").mean()
    )
    for year, found in errors.iterrows():
        [row] = quoted_rows("5-edge-cohorts", year)
        assert found.round(3).tolist() == [row[0], row[column]]
    if draws:
        assert test.actual.between(test.lower, test.upper).mean() < 0.4


@pytest.mark.parametrize("model", ["period", "cohort"])
def test_east_german_first_births(shared_data, model):
    def read(name):
        return dm.read(shared_data / "hfd" / f"DEUTE{name}.txt")

    orders = select.by_order(read("asfrRRbo"), year=range(1956, 1990))
    first = dm.fit_fertility(orders[1], model=model, first_births=True)
    everyone = dm.fit_fertility(sum(orders.values()), model=model, search=False)
    assert first.converged and everyone.converged
    table = indicators(everyone, first, asfr_by_order=orders)
    seen = table.childlessness.raw.dropna().index
    assert (table.childlessness.model - table.childlessness.raw)[seen].abs().max() < 0.05
    assert (table.mean_age_first.model < table.mean_age.model).all()
    assert (table.children_per_mother.model > 1).all()

    def published(name, column):
        lines = (shared_data / "hfd" / f"DEUTE{name}.txt").read_text().splitlines()[3:]
        rows = [line.split() for line in lines if line.strip()]
        return {int(row[0]): float(row[column]) for row in rows if row[column] != "."}

    if model == "cohort":
        assert first.level.between(0, 1).all()
        assert seen.tolist() == [1941, 1942, 1943, 1944]
        # The database follows true generations, and a diagonal of squares mixes two.
        completed = published("tfrVH", 1)
        mixed = [(completed[c - 1] + completed[c]) / 2 for c in seen[1:]]
        assert table.tfr.raw[seen[1:]].tolist() == pytest.approx(mixed, abs=0.02)
    else:
        adjusted, mean_age = published("adjtfrRRbo", 1), published("mabRR", 1)
        years = range(1957, 1989)
        found = table.loc[years]
        assert found.tfr.bongaarts_feeney.tolist() == pytest.approx(
            [adjusted[y] for y in years], abs=0.002
        )
        assert found.mean_age.raw.tolist() == pytest.approx([mean_age[y] for y in years], abs=0.01)


@pytest.mark.parametrize("page", ["3-level-and-timing", "4-patches", "5-edge-cohorts", "6-poland"])
def test_one_line_switches_a_page_to_the_readers_file(shared_data, page):
    path = shared_data / "hfd" / "DEUTEasfrRR.txt"
    code, switches = re.subn(
        r"^HFD_FILE = None", "HFD_FILE = OWN", "\n".join(cells_of(page, "code")), flags=re.M
    )
    assert switches == 1
    namespace = {"OWN": str(path)}
    exec(code, namespace)
    # East Germany's published TFR at its lowest.
    assert namespace["asfr"][1994].sum() == pytest.approx(0.78, abs=0.01)
    assert namespace["source"] == "Data: your own file."
