"""Pickles do not depend on where the classes live."""

import io
import pickle

import pytest

import stats_core as sc
from stats_core import _pickles, vendor

from released import pin
from support import needs_processes, run_python

FILES = sorted(pin.HERE.glob("*/*.pickle"))

# Each pickle is the first thing that touches the package.
OPEN_EACH = """
import pickle, sys
sys.path.insert(0, {folder!r})
with open({file!r}, "rb") as file:
    stored = pickle.load(file)
for call in {calls!r} or stored:
    for name in [name for name in sys.modules if name.startswith({package!r})]:
        del sys.modules[name]
    sys.meta_path[:] = [finder for finder in sys.meta_path if "Released" not in repr(finder)]
    thing = pickle.loads(stored[call].replace(b"stats_core", {package!r}.encode()))
    assert type(pickle.loads(pickle.dumps(thing))) is type(thing) and str(thing)
"""


class Recording(pickle.Unpickler):
    def __init__(self, stored):
        super().__init__(io.BytesIO(stored))
        self.modules = set()

    def find_class(self, module, name):
        self.modules.add(module)
        return super().find_class(module, name)


class Mine(sc.Groups):
    pass


@pytest.mark.parametrize("call", [*pin.calls(), *pin.FURTHER_OBJECTS])
def test_a_new_pickle_names_one_module(call):
    # A plain result is made to be copied, so it knows nothing of `_pickles`.
    home = "stats_core.plain.base" if call.startswith("plain") else "stats_core._pickles"
    for protocol in (0, pickle.HIGHEST_PROTOCOL):
        writer = pickle.Pickler(stored := io.BytesIO(), protocol)
        writer.dispatch_table = {}  # Dask registers its own way to pickle every exception
        writer.dump(pin.evaluate(call))
        reader = Recording(stored.getvalue())
        assert type(reader.load()) is type(pin.evaluate(call))
        assert {name for name in reader.modules if "stats_core" in name} == {home}


def test_every_stable_name_is_found():
    for name in (*sc.__all__, *_pickles.PRIVATE_HOMES):
        assert _pickles.find(name).__name__ == name


def test_a_users_subclass_stays_itself():
    assert Mine([[1], [2]]).__reduce_ex__(2)[1] == (Mine,)


@needs_processes
@pytest.mark.parametrize("file", FILES, ids=lambda file: f"{file.parent.name}-{file.stem}")
def test_released_pickles_open_in_a_fresh_process(file):
    run_python(OPEN_EACH.format(folder="", file=str(file), calls=[], package="stats_core"))


@needs_processes
@pytest.mark.parametrize("release", ["0.1.0", "0.2.0", "0.3.0", "0.4.0"])
@pytest.mark.parametrize(
    ("names", "calls"),
    [
        ([], ["sc.compare(THREE)", "sc.kruskal_wallis(THREE)", "sc.Gamma(2.5, 4)"]),
        (["welch_t_test"], ["sc.welch_t_test(TWO)", "used(sc.Groups(THREE))"]),
    ],
)
def test_released_pickles_open_in_a_vendored_copy(release, names, calls, tmp_path):
    vendor.main([str(tmp_path / "host" / "stats"), *names, *(["Groups"] if names else [])])
    file = str(pin.HERE / release / "objects.pickle")
    package = "host.stats"  # as long as stats_core, so the pickles stay valid
    program = OPEN_EACH.format(folder=str(tmp_path), file=file, calls=calls, package=package)
    run_python(program, "-I", "-S")


@pytest.mark.parametrize(
    "path",
    ["means.t_tests welch_t_test", "posthoc.adjust adjust_pvalues", "report.compare compare"],
)
def test_a_function_that_was_pickled_by_its_released_path_opens(path):
    module, name = path.split()
    assert pickle.loads(f"cstats_core.{module}\n{name}\n.".encode()) is getattr(sc, name)
