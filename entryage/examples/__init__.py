"""Example plans: those rebuilt from published valuations, and small ones to start from."""

from pathlib import Path

FOLDER = Path(__file__).parent
STARTER = "starter"
NAMES = sorted(file.parent.name for file in FOLDER.glob("*/plan.yaml"))
PUBLISHED = [name for name in NAMES if name not in (STARTER, "health")]
DEMO = ["lafpp", "sfers", "trsl"]
