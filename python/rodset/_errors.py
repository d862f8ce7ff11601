"""One exception for each kind of error."""


class RodsetError(Exception):
    """The base of every error that rodset raises itself."""

    __module__ = "rodset"


class NotationError(RodsetError, ValueError):
    """Text could not be read, or reads in two ways."""

    __module__ = "rodset"


class DomainError(RodsetError, ValueError):
    """The operation is not defined for these values."""

    __module__ = "rodset"


class UnknownError(RodsetError):
    """The answer depends on terms beyond those known, or no proof applies."""

    __module__ = "rodset"


class LimitError(RodsetError):
    """The work would pass a limit, which `limits` can raise."""

    __module__ = "rodset"
