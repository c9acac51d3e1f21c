"""What the package raises and warns about."""

import sys
import warnings


class InputError(ValueError):
    """A value or file that cannot be used. The message is one line that says what was expected."""


class MissingExtraError(InputError, ImportError):
    """A feature needs libraries that are not installed. The message names the extra."""


class InputWarning(UserWarning):
    """Input that was used, but with an assumption that the user should know about."""


def warn(message: str) -> None:
    """Issue an InputWarning that points at the caller's own code."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("sunpath."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)
