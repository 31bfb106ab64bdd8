"""The SQL recipes on a real PostgreSQL, which listens only on a socket in a temporary folder."""

import os
import shutil
import subprocess
import tempfile
from pathlib import Path

import pytest

from sql_recipes import assert_recipes_hold

psycopg = pytest.importorskip("psycopg")
# Debian keeps the server's programs off the path.
CONTROL = shutil.which("pg_ctl") or max(
    Path("/usr/lib/postgresql").glob("*/bin/pg_ctl"), default=""
)
pytestmark = pytest.mark.skipif(not CONTROL, reason="needs PostgreSQL")


@pytest.fixture
def socket_folder():
    user = "nobody" if os.geteuid() == 0 else None  # the server refuses to run as root
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        if user:
            shutil.chown(folder, user)

        def control(*arguments):
            command = [CONTROL, *arguments, "--pgdata=data", "--silent"]
            subprocess.run(command, cwd=folder, user=user, check=True, timeout=120)

        control("init", "-o", "--username=test --auth=trust --no-sync")
        control("start", "--log=log", "-o", f"-k {folder} -c listen_addresses=")
        yield folder
        control("stop", "--mode=immediate")


def test_the_recipes_on_postgresql(socket_folder):
    with psycopg.connect(host=socket_folder, user="test", dbname="postgres") as database:
        assert_recipes_hold(database, "%s")
