from . import datasets as datasets
from .checks import InputError as InputError
from .mortality.life_table import life_expectancy as life_expectancy
from .mortality.life_table import life_table as life_table
