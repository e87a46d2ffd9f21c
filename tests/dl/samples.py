"""The seeds of the random ontologies. docs/development.md says how to run larger samples."""

import os

SEEDS = range(int(os.environ.get("WORL_HORN_SAMPLES", "18")))
DL_SEEDS = range(int(os.environ.get("WORL_DL_SAMPLES", "300")))
