"""Write stats_core/_static.py from the table of public names."""

from __future__ import annotations

import subprocess
import sys
from pathlib import Path

from stats_core import _public

TARGET = Path(_public.__file__).with_name("_static.py")
HEAD = '''\
"""The public names as plain imports, for editors, type checkers and freezers. It is never run.

tools/write_static.py writes this file from _public.py.
"""

'''


def main() -> None:
    lines = [f"from .{home} import {name} as {name}\n" for name, home in _public.HOMES.items()]
    TARGET.write_text(HEAD + "".join(sorted(lines)), encoding="utf-8")
    for step in (["check", "--fix"], ["format"]):
        subprocess.run([sys.executable, "-m", "ruff", *step, "--quiet", TARGET], check=True)


if __name__ == "__main__":
    main()
