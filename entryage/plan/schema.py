"""JSON Schemas of a plan's YAML files, with which an editor completes and checks them."""

import json
import re
from collections.abc import Collection
from functools import cache
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import models_json_schema

from entryage.files.yaml_text import REPLACING
from entryage.plan.definition import LayersAlone
from entryage.plan.descriptions import FILES
from entryage.plan.health_alone import HealthAlone
from entryage.plan.scenarios import SHARED_BY_SCENARIOS, SUPPLIED
from entryage.plan.schema_values import AsWritten, Schema, or_blank, without_hover

DRAFT = "http://json-schema.org/draft-07/schema#"  # the one that editors support best
DEFINITIONS = "#/definitions/"
CHANGED = ".changes"  # ends the name of a definition of which any part may be given
TITLES = {"plan": "plan.yaml", "valuation": "valuation.yaml", "scenario": "A scenario"}
KINDS = {"has_census": "LayersAlone", "has_pension": "HealthAlone"}  # by the key that is false


@cache
def schema_text(kind: str = "plan") -> str:
    """Of a `plan`, `valuation` or `scenario` file."""
    known = json.loads(_definitions())
    root = {"plan": _plan, "valuation": _valuation, "scenario": _scenario}[kind](known)
    schema = {"$schema": DRAFT, **root, "title": TITLES[kind], "definitions": _used(root, known)}
    return json.dumps(schema, indent=1) + "\n"


@cache
def _definitions() -> str:
    """Each section, whole and as changes. As text, so that every caller has a copy of its own."""
    models: list[type[BaseModel]] = [*FILES.values(), LayersAlone, HealthAlone]
    _, made = models_json_schema(
        [(model, "validation") for model in models],
        ref_template=DEFINITIONS + "{model}",
        schema_generator=AsWritten,
    )
    # An editor would show a class's name and docstring in place of the key's own description.
    whole = {
        name: {word: x for word, x in without_hover(section).items() if word != "title"}
        for name, section in made["$defs"].items()
    }
    changed = {name + CHANGED: _as_changes(section) for name, section in whole.items()}
    return json.dumps(whole | changed)


def _plan(known: dict[str, Schema]) -> Schema:
    """A plan with no census, or no pension, needs other keys."""
    usual, others = known["Plan"], {key: known[name] for key, name in KINDS.items()}
    differing = [
        key
        for key, x in usual["properties"].items()
        if any(x != other["properties"][key] for other in others.values())
    ]

    def own(plan: Schema) -> Schema:
        keys = {key: without_hover(plan["properties"][key]) for key in differing}
        return {"properties": keys, "required": plan["required"]}

    either = own(usual)
    for key, other in others.items():
        is_false = {"properties": {key: {"enum": [False, "no", "No", "NO"]}}, "required": [key]}
        either = {"if": is_false, "then": own(other), "else": either}
    shared = {
        key: _hover_of(x) if key in differing else x for key, x in usual["properties"].items()
    }
    return usual | {"properties": shared, "required": ["name", "assumptions"]} | either


def _valuation(known: dict[str, Schema]) -> Schema:
    root = known["ValuationFile"]
    for key in ("changes", "changes_this_year"):
        root["properties"][key] = _changes_to("Plan") | _hover_of(root["properties"][key])
    return root


def _scenario(known: dict[str, Schema]) -> Schema:
    """Its supplied figures may be whole only with those of a scenario that it extends."""
    root, whole = known["ScenarioFile" + CHANGED], known["ScenarioFile"]["properties"]
    for key, name in (("changes", "Plan"), ("valuation", "ValuationFile")):
        _remove(known[name + CHANGED], SHARED_BY_SCENARIOS[key])
        root["properties"][key] = _changes_to(name) | _hover_of(whole[key])
        root["patternProperties"][_replacing(key)] = root["properties"][key]
    supplied = {key: without_hover(whole[key]) for key in SUPPLIED}
    return root | {"if": {"not": {"required": ["extends"]}}, "then": {"properties": supplied}}


def _as_changes(schema: Any) -> Any:
    """Nothing is required, a blank removes a key, and a key may end in `!`.

    A list is replaced and not merged, so its items stay whole.
    """
    if not isinstance(schema, dict):
        return schema
    made = {word: x for word, x in schema.items() if word not in ("required", "minProperties")}
    if "$ref" in made:
        made["$ref"] += CHANGED
    for word in ("anyOf", "allOf", "oneOf"):
        if word in made:
            options = [_as_changes(x) for x in made.pop(word)]
            made["allOf" if word == "allOf" else "anyOf"] = options  # parts may fit several
    if "additionalProperties" in made:
        made["additionalProperties"] = _as_changes(made["additionalProperties"])
    if "properties" in made:
        made["properties"] = {
            key: or_blank(_as_changes(without_hover(x))) | _hover_of(x)
            for key, x in made["properties"].items()
        }
        # As patterns, so that an editor does not offer each key twice.
        replacing = {_replacing(key): without_hover(x) for key, x in made["properties"].items()}
        made["patternProperties"] = made.get("patternProperties", {}) | replacing
    return made


def _changes_to(name: str) -> Schema:
    return or_blank({"$ref": DEFINITIONS + name + CHANGED})


def _replacing(key: str) -> str:
    return f"^{key}{REPLACING}$"


def _remove(section: Schema, keys: Collection[str]) -> None:
    for key in keys:
        del section["properties"][key], section["patternProperties"][_replacing(key)]


def _hover_of(schema: Schema) -> Schema:
    return {word: x for word, x in schema.items() if word not in without_hover(schema)}


def _used(root: Schema, known: dict[str, Schema]) -> dict[str, Schema]:
    used: dict[str, Schema] = {}
    waiting = [root]
    while waiting:
        names = set(re.findall(f'"{DEFINITIONS}([^"]+)"', json.dumps(waiting.pop()))) - used.keys()
        used |= {name: known[name] for name in names}
        waiting += (known[name] for name in names)
    return dict(sorted(used.items()))
