"""What ``lifetable``, ``fertility`` and ``compare`` report."""

import argparse
import re
from functools import partial
from typing import Any

import pandas as pd

from demometria.checks import InputError, label
from demometria.cli.inputs import Inputs, Mortality
from demometria.cli.report import Report, check_outputs, deliver
from demometria.fertility import reproduction
from demometria.io import files, select
from demometria.mortality.arriaga import arriaga
from demometria.rates.standardisation import kitagawa, standardise

_OPTIONS = "sheet encoding decimal missing width open_age region sex year value"


def run(command: str, options: argparse.Namespace) -> None:
    """Run one of the three commands."""
    check_outputs(options)
    inputs = Inputs(options)
    build = {"lifetable": _life_table, "fertility": _fertility, "compare": _comparison}[command]
    try:
        report = build(inputs, options)
    except InputError as error:
        raise InputError(_in_options(str(error))) from None
    deliver(report, inputs.notes, options)


def _in_options(message: str) -> str:
    """Turn the library's advice, such as ``sheet=``, into the option that does the same."""
    message = re.sub(r"columns=\{heading: None\}", "--column HEADING=", message)
    message = re.sub(r"columns=(\{.*\})?", "--column HEADING=NAME", message)
    message = message.replace("with age=", "with --ages")

    def option(found: re.Match[str]) -> str:
        return f"--{found[1].replace('_', '-')}{' ' if found[2] else ''}{found[2]}"

    message = re.sub(rf"(?<= )(?<!--[ab] )({_OPTIONS.replace(' ', '|')})=('|\d|)", option, message)
    return re.sub(r"Choose with (\w+)=\.", r"Choose with --where \1=VALUE.", message)


def _draw(name: str, *arguments: Any) -> Any:
    from demometria.cli import figures

    return getattr(figures, name)(*arguments)


def _life_table(inputs: Inputs, options: argparse.Namespace) -> Report:
    where = inputs.where(options.file, options.exposure)
    found = inputs.mortality(options.file, options.exposure, where)
    persons = 0 if options.radix >= 10_000 else 5
    digits = dict.fromkeys(("mx", "qx", "px"), 5) | dict.fromkeys(("ax", "ex"), 2)
    digits |= dict.fromkeys(("lx", "dx", "Lx", "Tx"), persons)
    title = f"Life table: {found.name}"
    return Report(title, found.table, digits, partial(_draw, "life_table", found.table, title))


def _fertility(inputs: Inputs, options: argparse.Namespace) -> Report:
    where = inputs.where(options.file, options.exposure)
    rates = inputs.fertility(options.file, options.exposure, where)
    complete = rates.notna().all()
    if not complete.any():
        age = label(rates.isna().sum(axis=1).idxmax())
        raise InputError(f"{options.file}: age {age} is missing. Choose other ages with --ages.")
    if not complete.all():
        inputs.notes.append(
            f"{(~complete).sum()} of {len(complete)} years have a missing age and are left out, "
            f"the last being {complete.index[~complete][-1]}. Narrower --ages may bring them back."
        )
    rates, share = rates.loc[:, complete], options.female_share
    with files.naming(options.file):
        table = pd.DataFrame({"tfr": reproduction.tfr(rates)})
        table["grr"] = reproduction.grr(rates, female_share=share)
        table["mean_age"] = reproduction.mean_age(rates)
    if options.life_table:
        if rates.shape[1] > 1:
            raise InputError("The NRR is for one year's life table. Choose with year=.")
        own_year = {"year": rates.columns[0]} if rates.columns.name == "year" else {}
        women = inputs.mothers_mortality(options.life_table, where | own_year)
        table["nrr"] = reproduction.nrr(rates.iloc[:, 0], women.table, female_share=share)
        inputs.notes.append(f"The NRR uses this life table: {women.name}.")
    title = f"Fertility: {inputs.describe(options.file, where).get('region', options.file)}"
    digits = {"tfr": 3, "grr": 3, "nrr": 3, "mean_age": 2}
    return Report(title, table, digits, partial(_draw, "fertility", rates, table["tfr"], title))


def _comparison(inputs: Inputs, options: argparse.Namespace) -> Report:
    sides = [
        (options.file, options.exposure, dict(options.a)),
        (options.file_b or options.file, options.exposure_b or options.exposure, dict(options.b)),
    ]
    if sides[0] == sides[1]:
        raise InputError("Give a second file, or tell A from B as in --a sex=male --b sex=female.")
    a, b = (
        inputs.mortality(path, exposure, inputs.where(path, exposure, **keys))
        for path, exposure, keys in sides
    )
    if a.table.equals(b.table) and sides[0][:2] == sides[1][:2]:
        raise InputError(f"--a and --b choose the same rows of {options.file}. Check its columns.")
    if a.table.index[0] != b.table.index[0]:
        raise InputError("The two populations start at different ages. Match them with --ages.")
    # Arriaga needs only lx and Tx, which hold at any age that both tables have.
    ages = a.table.index.intersection(b.table.index)
    table = pd.DataFrame({"ex_a": a.table["ex"][ages], "ex_b": b.table["ex"][ages]})
    table["years_gained"] = arriaga(a.table.loc[ages], b.table.loc[ages])
    first = table.iloc[0]
    summary = {"life_expectancy_a": first["ex_a"], "life_expectancy_b": first["ex_b"]}
    summary["life_expectancy_gap"] = first["ex_b"] - first["ex_a"]
    title = f"A: {a.name}\nB: {b.name}\nEvery gap is B minus A."
    if a.counts and b.counts:
        summary |= _crude_rates(a, b)
        title += "\nRates are per 1,000, standardised to the mean of both structures."
    digits = dict.fromkeys([*summary, "ex_a", "ex_b"], 2) | {"years_gained": 3}
    draw = partial(_draw, "gap_by_age", table["years_gained"], f"From {a.name}\nto {b.name}")
    return Report(title, table, digits, draw, summary)


def _crude_rates(a: Mortality, b: Mortality) -> dict[str, float]:
    deaths_a, years_a, deaths_b, years_b = select.on_common_groups(*a.counts, *b.counts)
    rates_a, rates_b = 1000 * deaths_a / years_a, 1000 * deaths_b / years_b
    standard = years_a / years_a.sum() + years_b / years_b.sum()
    gap = kitagawa(rates_b, years_b, rates_a, years_a)
    return {
        "crude_rate_a": standardise(rates_a, years_a),
        "crude_rate_b": standardise(rates_b, years_b),
        "standardised_rate_a": standardise(rates_a, standard),
        "standardised_rate_b": standardise(rates_b, standard),
        "crude_rate_gap": gap.difference,
        "rate_effect": gap.rate_effect,
        "structure_effect": gap.structure_effect,
    }
