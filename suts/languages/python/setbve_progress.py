"""The reader's side of DiscoverWith, in suts/languages/definition.h."""
from __future__ import annotations

import contextlib
import json
import time
from typing import Any, Iterable, Iterator, TypeVar

Item = TypeVar("Item")


def tell(**fields: object) -> None:
    print(json.dumps(fields), flush=True)


class Progress:
    def __init__(self, request: dict[str, Any]) -> None:
        self.skipped = set(request["skipped"])
        self.seconds: float = request["seconds"]
        self.start = time.monotonic()
        self.path = ""

    def until(self, share: float, items: Iterable[Item]) -> Iterator[Item]:
        """The first of the items, until that share of the time has passed."""
        for item in items:
            yield item
            if time.monotonic() - self.start > share * self.seconds:
                return

    @contextlib.contextmanager
    def reading(self, path: str) -> Iterator[None]:
        """After an error, `path` is still the one to blame."""
        outer, self.path = self.path, path
        tell(reading=path)
        yield
        self.path = outer
        tell(reading=outer)
