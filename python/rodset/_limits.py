"""Limits on size and work. The native part reads them at each call."""

import operator
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import SupportsIndex

from ._errors import DomainError

CHANGED: ContextVar[dict[str, int] | None] = ContextVar("rodset.limits", default=None)


@contextmanager
def limits(
    *,
    degree: SupportsIndex | None = None,
    memory: SupportsIndex | None = None,
    nesting: SupportsIndex | None = None,
    items: SupportsIndex | None = None,
    work: SupportsIndex | None = None,
    cancellation: SupportsIndex | None = None,
) -> Iterator[None]:
    """Changes some limits inside a `with` block. Memory is in bytes.

    They are held in a context variable, so `contextvars.copy_context().run` hands them to another thread.
    """
    given = {
        "degree": degree,
        "memory": memory,
        "nesting": nesting,
        "items": items,
        "work": work,
        "cancellation": cancellation,
    }
    values = {name: min(operator.index(value), 2**64 - 1) for name, value in given.items() if value is not None}
    if any(value < 0 for value in values.values()):
        raise DomainError("a limit must not be negative")
    token = CHANGED.set((CHANGED.get() or {}) | values)
    try:
        yield
    finally:
        CHANGED.reset(token)
