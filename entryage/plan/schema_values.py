"""The JSON Schema of each kind of value, as people write it and an editor's parser types it.

entryage reads every scalar as text, and then types it by its key. An editor types it first, by
YAML 1.2: `7.5%` and `yes` are strings there, and the table `987` is a number.
"""

import inspect
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from pydantic.json_schema import GenerateJsonSchema, JsonSchemaValue
from pydantic_core import core_schema as core

from entryage.plan.descriptions import REQUIRED, Description, describe

Schema = JsonSchemaValue

NUMBER = r"^\s*[-+−]?\$?[\d,_.]*\d\.?([eE][-+]?\d+)?\s*%?$"
WHOLE_NUMBER = r"^[-+]?\d[\d_]*(\.0*)?$"
DATE = r"^\d{4}-\d\d-\d\d$"
FLAGS = ("true", "false", "yes", "no", "on", "off", "t", "f", "y", "n", "1", "0")
BOUNDS = {"ge": "minimum", "le": "maximum", "gt": "exclusiveMinimum", "lt": "exclusiveMaximum"}
MERGE = "^<<$"
# An editor reads `{amount: 350,000}` as an amount of 350, and a key 000 with no value.
AFTER_A_COMMA = r"\d{1,3}(\.\d+)?"
LONE_VALUE = "a lone value"


class AsWritten(GenerateJsonSchema):
    """A field with its own `WithJsonSchema` or `json_schema_input_type` is taken at its word."""

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def generate_inner(self, schema: Any) -> Schema:
        made = super().generate_inner(schema)
        for ours, theirs in BOUNDS.items():  # pydantic leaves these, if they follow a validator
            if ours in made:
                made[theirs] = made.pop(ours)
        return made

    def float_schema(self, schema: core.FloatSchema) -> Schema:
        text = _text(NUMBER, "a number, such as 0.075, 7.5% or $1,200")
        return super().float_schema(schema) | {"type": ["number", "string"]} | text

    def int_schema(self, schema: core.IntSchema) -> Schema:
        text = _text(WHOLE_NUMBER, "a whole number")
        return super().int_schema(schema) | {"type": ["integer", "string"]} | text

    def bool_schema(self, schema: core.BoolSchema) -> Schema:
        words = dict.fromkeys(x for word in FLAGS for x in (word, word.title(), word.upper()))
        text = _text(f"^({'|'.join(words)})$", "true or false")
        return {"type": ["boolean", "string", "integer"], "minimum": 0, "maximum": 1} | text

    def str_schema(self, schema: core.StringSchema) -> Schema:
        return super().str_schema(schema) | {"type": ["string", "number", "boolean"]}

    def date_schema(self, schema: core.DateSchema) -> Schema:
        return {"type": "string"} | _text(DATE, "a date written year-month-day")

    def literal_schema(self, schema: core.LiteralSchema) -> Schema:
        choices = schema["expected"]
        return {"enum": [*choices, *(int(x) for x in choices if str(x).isdecimal())]}

    def tuple_schema(self, schema: core.TupleSchema) -> Schema:
        made = super().tuple_schema(schema)
        if "prefixItems" in made:  # a later draft's word
            made["items"] = made.pop("prefixItems")
        return made

    def nullable_schema(self, schema: core.NullableSchema) -> Schema:
        return or_blank(self.generate_inner(schema["schema"]))

    def default_schema(self, schema: core.WithDefaultSchema) -> Schema:
        """A key with no value has its default."""
        return or_blank(self.generate_inner(schema["schema"]))

    def dict_schema(self, schema: core.DictSchema) -> Schema:
        keys = self.generate_inner(schema.get("keys_schema", core.any_schema()))
        # A blank removes an entry that `<<` brought in.
        value = or_blank(self.generate_inner(schema.get("values_schema", core.any_schema())))
        if "enum" in keys:
            made = _closed({"properties": {str(key): value for key in keys["enum"]}})
        else:
            made = {"additionalProperties": value, "patternProperties": {MERGE: {}}}
            if keys.get("pattern") in (NUMBER, WHOLE_NUMBER):
                made["propertyNames"] = _text(r"^(-?[\d._]+!?|<<)$", "a number as the key")
        made["type"] = "object"
        self.update_with_validations(made, schema, self.ValidationsMapping.object)
        return made

    def model_schema(self, schema: core.ModelSchema) -> Schema:
        made = super().model_schema(schema)
        if "properties" not in made:
            return made
        for key, value in made["properties"].items():
            # Draft-07 passes over whatever stands beside a reference.
            own = {"allOf": [value]} if "$ref" in value else value
            made["properties"][key] = own | _hover(describe(schema["cls"], key))
        return _closed(made)

    def function_after_schema(self, schema: core.AfterValidatorFunctionSchema) -> Schema:
        """A check that is made with a `low` and a `high` is one of range."""
        made, check = super().function_after_schema(schema), schema["function"]["function"]
        known = inspect.getclosurevars(check).nonlocals if inspect.isfunction(check) else {}
        if {"low", "high"} <= known.keys():
            return made | {"minimum": known["low"], "maximum": known["high"]}
        return made

    def function_before_schema(self, schema: core.BeforeValidatorFunctionSchema) -> Schema:
        """A validator that wraps a lone value, as `as_list` does, makes that value a shorthand."""
        made, validator = super().function_before_schema(schema), schema["function"]
        if "json_schema_input_schema" in schema or validator["type"] != "no-info":
            return made
        with suppress(ValueError):
            for short in self._places(validator["function"](LONE_VALUE), made):
                return made if short is made else {"anyOf": [short, made]}
        return made

    def _places(self, value: object, schema: Schema) -> Iterator[Schema]:
        """The parts of `schema` that the lone value falls under, within `value`."""
        if value is LONE_VALUE:
            yield schema
        elif isinstance(value, list) and "items" in schema:
            for item in value:
                yield from self._places(item, schema["items"])
        elif isinstance(value, dict):
            whole = self.resolve_ref_schema(schema)
            for key, item in value.items():
                if inner := whole.get("properties", {}).get(key, whole.get("additionalProperties")):
                    yield from self._places(item, without_hover(inner))


def or_blank(schema: Schema) -> Schema:
    """With no `anyOf` where none is needed, since an editor then explains a fault better."""
    blank = {"type": "null"}
    if "enum" in schema and "type" not in schema:
        return schema | {"enum": list(dict.fromkeys([*schema["enum"], None]))}
    if "anyOf" in schema and "type" not in schema:
        return schema | {"anyOf": [*(x for x in schema["anyOf"] if x != blank), blank]}
    if schema.keys() & {"$ref", "allOf", "anyOf", "oneOf", "const", "enum"}:
        return {"anyOf": [schema, blank]}
    if types := schema.get("type"):
        types = [types] if isinstance(types, str) else types
        return schema | {"type": list(dict.fromkeys([*types, "null"]))}
    return schema


def without_hover(schema: Schema) -> Schema:
    return {key: x for key, x in schema.items() if not key.lower().endswith("description")}


def _text(pattern: str, expected: str) -> Schema:
    return {"pattern": pattern, "patternErrorMessage": f"Expected {expected}."}


def _closed(schema: Schema) -> Schema:
    others = {MERGE: {}, f"^{AFTER_A_COMMA}$": {"type": "null"}}
    return schema | {"additionalProperties": False, "patternProperties": others}


def _hover(key: Description) -> Schema:
    """Without links, since the docs are not in the project."""
    default = "Required." if key.default == REQUIRED else f"Default: {key.default}."
    text = re.sub(r"\[([^]]+)\]\([^)]+\)", r"\1", f"{key.meaning} {default}").strip()
    return {"description": text, "markdownDescription": text}
