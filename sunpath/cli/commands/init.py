"""`sunpath init`."""

import json
import re
from importlib import resources
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from sunpath.cli.options import PlaceOptions
from sunpath.cli.printing import remark
from sunpath.errors import InputError
from sunpath.formats.output import check_output, write_whole

_SCHEMA = "study.schema.json"


def command(
    file: Annotated[Path, Argument(help="The study file to write.")] = Path("study.toml"),
    *,
    place: PlaceOptions,
    schema: Annotated[
        bool, Option("--schema", help=f"Also write {_SCHEMA}, which editors check the file by.")
    ] = False,
) -> None:
    """Write a commented study file to start from. It never replaces one.

    \b
    Examples:
      sunpath init
      sunpath init house.toml --lat 27.47S --lon 153.03 --place Brisbane --schema
    """
    target = file / "study.toml" if file.is_dir() else file
    if check_output(target).exists():
        raise InputError(f"{target}: exists already; give another name")
    text = (resources.files("sunpath.study") / "starter.toml").read_text(encoding="utf-8")
    if place != PlaceOptions():
        text = _at_place(text, place)
    if schema:
        from sunpath.study.model import Study

        content = json.dumps(Study.json_schema(), indent=1, ensure_ascii=False) + "\n"
        remark(f"wrote {write_whole(target.with_name(_SCHEMA), content)}")
        text = f"#:schema ./{_SCHEMA}\n{text}"
    remark(f"wrote {write_whole(target, text)}")


def _at_place(text: str, place: PlaceOptions) -> str:
    from sunpath.study.writing import toml_text

    site = place.site()
    keys = {"latitude": site.latitude, "longitude": site.longitude, "timezone": place.tz}
    keys |= {"name": site.name or None, "model": None if site.model == "precise" else site.model}
    table = toml_text({"site": {key: value for key, value in keys.items() if value is not None}})
    if site.latitude < 0:
        text = text.replace("= 180  #", "= 0  #").replace('or "S"', 'or "N"')
        text = text.replace("21 May - 21 Jul", "21 Nov - 21 Jan").replace("north = -", "north = ")
    return re.sub(r"(?m)^\[site\]\n(.+\n)+", lambda _: table, text)
