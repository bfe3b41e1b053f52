"""What import-linter cannot hold of the package's layout."""

import re
from collections import Counter

from chlorotherm.project.paths import PACKAGE


def test_no_two_classes_share_a_name():
    sources = (path.read_text(encoding="utf-8") for path in PACKAGE.rglob("*.py"))
    names = Counter(name for text in sources for name in re.findall(r"(?m)^class (\w+)", text))
    assert len(names) > 100 and [name for name, count in names.items() if count > 1] == []
