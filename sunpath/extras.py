"""Optional libraries, imported when a feature needs them."""

import importlib
from typing import Any

from sunpath.errors import MissingExtraError


def require(module: str, extra: str, purpose: str) -> Any:
    """Import `module`, or say that `purpose` (such as "reading GeoTIFF") needs `extra`."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise MissingExtraError(
            f"{purpose} needs {module.partition('.')[0]}: in sunpath's folder, "
            f'run pip install ".[{extra}]"'
        ) from error
