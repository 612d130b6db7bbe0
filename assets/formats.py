"""The records kept beside stored results, and the version of their format."""

import json
from collections.abc import Mapping
from datetime import datetime
from pathlib import Path
from typing import Self

from pydantic import BaseModel

from assets.atomic import write_text
from assets.sources import Sources
from entryage.problems import InputError, Problem, newer_format

FORMAT = 2


class Stored(BaseModel):
    """A JSON file."""

    format: int = FORMAT

    @classmethod
    def load(cls, file: Path) -> Self | None:
        """None if it is absent or damaged."""
        try:
            data = json.loads(file.read_bytes())
            if data["format"] > FORMAT:
                found = str(data["format"])
                raise InputError([Problem(file, newer_format(FORMAT), found, column="format")])
            return cls.model_validate(data)
        except (FileNotFoundError, ValueError, LookupError, TypeError):
            return None

    def save(self, file: Path) -> None:
        write_text(file, self.model_dump_json(indent=2) + "\n")


class Receipt(Stored):
    """Written once a stage's files are all in place."""

    sizes: dict[str, int]
    warnings: list[str]


class RunRecord(Stored):
    """Written once a year's stages are all done."""

    sources: Sources
    finished_at: datetime
    dagster_run_id: str | None
    stages: list[str]
    adopted_at: datetime | None = None


class Entry(BaseModel):
    """Paths are from the project's folder."""

    plan: str
    year: int
    results: str
    recomputed: str | None = None  # what an adopted year's files would give now


class Manifest(Stored):
    """What the warehouse was built from."""

    entries: list[Entry] = []
    warehouse: str = ""  # its size and time, and the code that built it


def has_files(folder: Path, sizes: Mapping[str, int]) -> bool:
    files = {folder / name: size for name, size in sizes.items()}
    return all(file.is_file() and file.stat().st_size == size for file, size in files.items())
