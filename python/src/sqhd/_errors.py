"""What goes wrong, in sqhd's own words."""


class SqhdError(Exception):
    """The base of this package's exceptions."""


class InputError(SqhdError, ValueError):
    """A mistake in a scenario, an option or a folder. Nothing was written or changed."""


class RunError(SqhdError, RuntimeError):
    """A failure, such as a full disk or no Java."""


class SqhdWarning(UserWarning):
    """Something to read before trusting a result."""
