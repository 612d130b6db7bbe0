"""Example plans: those rebuilt from published valuations, and a small one to start from."""

from pathlib import Path

FOLDER = Path(__file__).parent
STARTER = "starter"
# A plan with no published figures to tie out to has provisions alone, and cannot be run.
PUBLISHED = sorted({file.parents[1].name for file in FOLDER.glob("*/*/published.csv")} - {STARTER})
NAMES = sorted([*PUBLISHED, STARTER])
