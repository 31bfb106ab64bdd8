"""What `Groups` and `Matched` share: each is an immutable face of one `Dataset`."""

from __future__ import annotations

from typing import Any, TypeVar

from .._pickles import pickled_by_name
from .dataset import Dataset

AnyHolder = TypeVar("AnyHolder", bound="Holder")


@pickled_by_name
class Holder:
    _data: Dataset

    @classmethod
    def _holding(cls: type[AnyHolder], data: Dataset) -> AnyHolder:
        holder = cls.__new__(cls)
        vars(holder)["_data"] = data
        return holder

    @property
    def labels(self) -> tuple[Any, ...]:
        """The labels that have a usable value."""
        return self._data.labels

    @property
    def dropped(self) -> int:
        """How many rows, or subjects of matched data, were left out as missing."""
        return self._data.dropped

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"{type(self).__name__} cannot be changed. Build new ones.")

    def __delattr__(self, name: str) -> None:
        self.__setattr__(name, None)
