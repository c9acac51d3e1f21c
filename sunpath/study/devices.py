"""A window's `devices`. Each kind's keys are the arguments of its class."""

import dataclasses
import inspect
from typing import Annotated, Any, ClassVar, Literal, Self, get_args, get_type_hints

from pydantic import Field, ValidationInfo, create_model, model_validator

from sunpath.masks.windows.devices import Device
from sunpath.masks.windows.window import DEVICE_KINDS
from sunpath.study.kinds import any_kind
from sunpath.study.values import (
    Length,
    Number,
    Reach,
    Switch,
    Table,
    Whole,
    choice_of,
    known_in,
    length,
)

_NOT_LENGTHS: dict[str, Any] = {
    **dict.fromkeys(("angle", "slope"), Number),
    **dict.fromkeys(("count", "rows", "columns"), Whole),
    **dict.fromkeys(("endless", "closed"), Switch),
    "corners": Annotated[list[tuple[Length, Length, Length]], Field(max_length=200)],
}
_WORDS = ("side", "direction")


class DeviceTable(Table):
    """A shading device."""

    _other_names: ClassVar[dict[str, str]] = {"type": "kind", "projection": "depth"}
    kind: str

    @model_validator(mode="after")
    def _makes_a_device(self, info: ValidationInfo) -> Self:
        if known := known_in(info):
            self.device(known.units)
        return self

    def device(self, units: str) -> Device:
        """The device, with its lengths in the study's units."""
        given = self.to_dict()
        build = DEVICE_KINDS[given.pop("kind")]
        for key, value in given.items():
            if key == "corners":
                given[key] = [[length(part, units) for part in corner] for corner in value]
            elif key not in _NOT_LENGTHS and key not in _WORDS:
                given[key] = length(value, units)
        return build(**given)


def device_keys(device: Device) -> dict[str, Any]:
    """A device as a study's table, without what is at its default."""
    fields = dataclasses.fields(device)  # type: ignore[arg-type]
    values = {f.name: value for f in fields if (value := getattr(device, f.name)) != f.default}
    return {"kind": device.kind, **values}


def _table_for(device: Any) -> type[DeviceTable]:
    keys: dict[str, Any] = {"kind": (Literal[device.kind], ...)}
    for field in dataclasses.fields(device):
        kind = _NOT_LENGTHS.get(field.name, Reach)
        if field.name in _WORDS:
            kind = choice_of(*get_args(get_type_hints(device)[field.name]))
        default = ... if field.default is dataclasses.MISSING else field.default
        keys[field.name] = (kind | None if default is None else kind, default)
    table: type[DeviceTable] = create_model(
        f"{device.__name__}Table", __base__=DeviceTable, __doc__=inspect.getdoc(device), **keys
    )
    globals()[table.__name__] = table  # So that a study can be pickled for other processes.
    return table


AnyDevice: Any = any_kind({kind: _table_for(device) for kind, device in DEVICE_KINDS.items()})
