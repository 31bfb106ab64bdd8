"""The contributing page's recipe for a new test, followed in a copy of the library."""

import json
import re
import shutil
import textwrap

from support import ROOT, close, needs_processes, run_python

PAGE = (ROOT / "docs" / "contributing.md").read_text(encoding="utf-8")


@needs_processes
def test_a_rank_test_added_by_the_recipe_gets_a_report_on_ranks(tmp_path):
    copy = shutil.copytree(ROOT / "stats_core", tmp_path / "stats_core")
    source = textwrap.dedent(re.search(r"```python\n(.*?) +```", PAGE, re.DOTALL)[1])
    (copy / "procedures" / "ranks" / "page.py").write_text(source, encoding="utf-8")
    public, line = copy / "_public.py", re.search(r'Add `("page_test".*?)`', PAGE)[1]
    public.write_text(public.read_text().replace("HOMES = {", "HOMES = {" + line))
    (tmp_path / "doses.csv").write_text("a,b,c\n1.1,2.4,3.9\n2.3,2.9,5.2\n1.7,3.1,4.4\n0.4,1.9,6.5")
    arguments = ["doses.csv", "--paired", "--test", "page_test", "--json"]
    program = f"from stats_core.cli import main; main({arguments})"
    report = json.loads(run_python(program, cwd=tmp_path))
    # L = 4·(1 + 4 + 9) = 56, with mean 48 and variance 8.
    assert report["omnibus"]["statistic"] == close(8**0.5)
    assert "Wilcoxon" in report["posthoc"]["test"]
    assert (report["checks"], report["effect_name"]) == ([], "kendalls_w")
