"""The study file's JSON Schema."""

import inspect
from typing import Any

from pydantic import BaseModel
from pydantic.json_schema import GenerateJsonSchema


class _ForToml(GenerateJsonSchema):
    """TOML has no null, and a key's name is title enough."""

    def nullable_schema(self, schema: Any) -> Any:
        return self.generate_inner(schema["schema"])

    def default_schema(self, schema: Any) -> Any:
        found = super().default_schema(schema)
        return {key: value for key, value in found.items() if (key, value) != ("default", None)}

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False

    def function_before_schema(self, schema: Any) -> Any:
        found = super().function_before_schema(schema)
        if getattr(schema["function"]["function"], "__name__", "") == "listed":
            return {"anyOf": [found, found["items"]]}
        return found


def study_schema(table: type[BaseModel]) -> dict[str, Any]:
    """The schema of a file whose top level is `table`."""
    schema = table.model_json_schema(schema_generator=_ForToml)
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **_with_json_limits(schema),
        "title": "sunpath study",
        "description": inspect.getdoc(table),
        "anyOf": [{"required": ["site"]}, {"required": ["weather"]}],
    }


def _with_json_limits(part: Any) -> Any:
    """Pydantic leaves a limit under its own name when it follows a validator."""
    if isinstance(part, dict):
        names = {"ge": "minimum", "le": "maximum"}
        return {names.get(key, key): _with_json_limits(value) for key, value in part.items()}
    return list(map(_with_json_limits, part)) if isinstance(part, list) else part
