"""Imports point down the layers, never in a cycle, and outward only at the standard library."""

import ast
import graphlib

import pytest

from support import ROOT

PACKAGE = ROOT / "stats_core"
LAYERS = [
    {"_public"},
    {"errors", "_pickles"},
    {"advice"},
    {"special"},
    {"plain"},
    {"data/validation"},
    {"data", "distributions"},
    {"results"},
    {"_migrations"},
    {"procedures"},
    {"procedures/exact"},
    {f"procedures/{name}" for name in ("means", "ranks", "proportions")}
    | {f"procedures/{name}" for name in ("correlation", "resampling", "assumptions")},
    {f"procedures/{name}" for name in ("posthoc", "power", "ratios", "factorial")},
    {"procedures/mixed", "procedures/binary"},
    {"procedures/survival"},
    {"option_types"},
    {"spec"},
    {"combinations"},
    {"reader"},
    {"report"},
    {"analysis"},
    {"__init__", "_static"},
    {"cli", "__main__", "compat", "vendor"},
]
STANDARD_LIBRARY = {
    "__future__", "abc", "argparse", "array", "ast", "bisect", "builtins", "codecs", "collections",
    "contextlib", "contextvars", "csv", "dataclasses", "datetime", "decimal", "difflib", "enum",
    "errno",
    "fractions", "functools", "hashlib", "heapq",
    "html", "importlib", "inspect", "io", "itertools", "json",
    "math", "numbers", "operator", "os", "pathlib", "posixpath", "random", "re", "shlex", "shutil",
    "stat",
    "statistics", "string", "struct", "symtable", "sys", "tempfile", "textwrap", "threading",
    "time", "tokenize", "types", "typing", "unicodedata", "xml", "zipfile", "zlib",
}  # fmt: skip
MODULES = {
    path.relative_to(PACKAGE).with_suffix("").parts: ast.parse(path.read_text(encoding="utf-8"))
    for path in PACKAGE.rglob("*.py")
}


def folder_of(module):
    """A subfolder counts by itself if it has a layer of its own."""
    subfolder = "/".join(module[:2])
    return subfolder if any(subfolder in names for names in LAYERS) else module[0]


def layer(module):
    return next(i for i, names in enumerate(LAYERS) if folder_of(module) in names)


def own_imports(module):
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.ImportFrom) and node.level:
            source = module[: -node.level] + tuple(node.module.split(".") if node.module else ())
            for alias in node.names:
                choices = (*source, alias.name), source, (*source, "__init__")
                yield next(choice for choice in choices if choice in MODULES)


def outside_imports(module):
    for node in ast.walk(MODULES[module]):
        if isinstance(node, ast.Import):
            yield from (alias.name.split(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield node.module.split(".")[0]


@pytest.mark.parametrize("module", MODULES, ids="/".join)
def test_imports_never_point_up(module):
    assert [target for target in own_imports(module) if layer(target) > layer(module)] == []


@pytest.mark.parametrize("part_of", [folder_of, tuple], ids=["folders", "modules"])
def test_there_is_no_cycle(part_of):
    graph = {part_of(module): set() for module in MODULES}
    for module in MODULES:
        graph[part_of(module)] |= set(map(part_of, own_imports(module))) - {part_of(module)}
    assert set(graphlib.TopologicalSorter(graph).static_order()) == set(graph)


def test_the_plain_layer_imports_nothing_from_the_rest():
    plain = [module for module in MODULES if module[0] == "plain"]
    assert {target[0] for module in plain for target in own_imports(module)} == {"plain"}


def test_one_line_imports_mpmath_and_nothing_else_is_foreign():
    foreign = [
        (m, name) for m in MODULES for name in outside_imports(m) if name not in STANDARD_LIBRARY
    ]
    assert foreign == [(("special", "multiprecision"), "mpmath")]


def test_the_folder_can_be_copied_as_it_is():
    files = {path.name for path in PACKAGE.rglob("*.*") if path.suffix not in (".py", ".pyc")}
    assert files == {"py.typed"}
    assert (PACKAGE / "__init__.py").read_text().startswith("# SPDX-License-Identifier: MIT\n")
