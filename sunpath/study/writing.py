"""A study's keys as TOML that reads like a file typed by hand."""

from typing import Any

import tomli_w

_WIDTH = 100


def toml_text(keys: dict[str, Any]) -> str:
    """Each table under its own header, and each list of values on one line where it fits."""
    return "\n".join(_table(keys, "")).strip() + "\n"


def _table(keys: dict[str, Any], prefix: str) -> list[str]:
    values, tables = [], []
    for key, value in sorted(keys.items(), key=lambda item: item[0] not in ("name", "kind")):
        name = tomli_w.dumps({key: 0}).removesuffix(" = 0\n")
        if isinstance(value, dict):
            tables += ["", f"[{prefix}{name}]", *_table(value, f"{prefix}{name}.")]
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for entry in value:
                tables += ["", f"[[{prefix}{name}]]", *_table(entry, f"{prefix}{name}.")]
        else:
            line = f"{name} = {_value(value)}"
            if len(line) > _WIDTH and isinstance(value, list):
                line = "".join([f"{name} = [\n", *(f"    {_value(v)},\n" for v in value), "]"])
            values.append(line)
    return values + tables


def _value(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, float):
        value = int(value) if value.is_integer() and abs(value) < 1e15 else float(value)
    return tomli_w.dumps({"_": value}).removeprefix("_ = ").removesuffix("\n")
