"""Lists whose tables differ by their `kind`."""

from collections.abc import Callable, Mapping
from typing import Annotated, Any, Union

from pydantic import BeforeValidator, Discriminator, Tag

from sunpath import checks
from sunpath.errors import InputError
from sunpath.formats.toml import plain_key
from sunpath.study.values import Table


def any_kind(tables: Mapping[str, type[Table]], *, unnamed: type[Table] | None = None) -> Any:
    """The type of a table that is one of `tables`, or `unnamed` if it has a file and no kind."""
    members = {f"<{kind}>": table for kind, table in tables.items()}
    members |= {"<None>": unnamed} if unnamed else {}
    tagged = tuple(Annotated[table, Tag(tag)] for tag, table in members.items())
    return Annotated[
        Union[tagged],  # noqa: UP007
        Discriminator(lambda given: f"<{given.get('kind')}>"),
        BeforeValidator(_settling_kind(tuple(tables), unnamed is not None)),
    ]


def _settling_kind(kinds: tuple[str, ...], optional: bool) -> Callable[[Any], Any]:
    def settle(given: Any) -> Any:
        given = given.to_dict() if isinstance(given, Table) else given
        if not isinstance(given, dict):
            raise InputError('must be a table, such as { kind = "' + kinds[0] + '", ... }')
        keys = {plain_key(key): key for key in given}
        if given.get(keys.get("kind")) is not None:
            rest = {key: value for key, value in given.items() if key != keys["kind"]}
            return {"kind": checks.choice("its kind", given[keys["kind"]], kinds), **rest}
        if optional and "file" in keys:
            return given
        raise InputError(f"give its {'file or its ' * optional}kind: {', '.join(kinds)}")

    return settle
