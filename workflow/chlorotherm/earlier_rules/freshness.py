"""`chlorotherm.freshness`, for the rules of the second release."""

from collections.abc import Iterable

from chlorotherm.project import freshness
from chlorotherm.project.paths import SMALL_TABLES

__all__ = ["SMALL_TABLES", "RawData"]


class _WithDigest(freshness.RawData):
    def digest(self, names: Iterable[str]) -> str:
        hashes = {self.folder / name: self.hashes.get(name, "") for name in names}
        return freshness.digest(hashes, hashes.__getitem__)


RawData = _WithDigest
