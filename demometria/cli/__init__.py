"""The demometria command: it parses arguments and prints, and nothing else."""
