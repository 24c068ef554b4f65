"""Speed and memory measurements; run them with ``make benchmarks``."""
