#!/bin/sh
# Runs the login and command line tests on the lowest versions that pyproject.toml allows.
set -eu
cd "$(dirname "$0")/.."

venv=.venv/lowest
uv=$(command -v uv || echo .venv/bin/uv)
.venv/bin/python -m venv --clear --without-pip $venv
"$uv" pip install --quiet --python $venv/bin/python --compile-bytecode \
    --resolution lowest-direct --editable .
# The tests' own tools, which must not raise any of those versions.
"$uv" pip freeze --quiet --python $venv/bin/python --exclude-editable > $venv/lowest.txt
"$uv" pip install --quiet --python $venv/bin/python --constraint $venv/lowest.txt \
    asyncssh hypothesis psutil pytest pytest-xdist
$venv/bin/pytest -n 3 --dist loadfile tests/tasks tests/cli "$@"
