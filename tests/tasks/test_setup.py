import subprocess
import sys

import pytest

from a3_nornir.errors import InputError
from a3_nornir.tasks import init_nornir

CONFIG = "inventory:\n  plugin: SimpleInventory\n  options: {host_file: hosts.yaml}\n"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "site").mkdir()
    (tmp_path / "site/hosts.yaml").write_text("leaf1: {platform: eos}\n")
    return tmp_path / "site"


def test_paths_are_relative_to_the_config_and_no_log_is_left(folder):
    (folder / "config.yaml").write_text(CONFIG)
    (folder / "defaults.yaml").write_text("username: ops\n")
    nr = init_nornir(folder / "config.yaml")
    assert nr.inventory.hosts["leaf1"].username == "ops"
    assert nr.runner.num_workers > 20
    assert not list(folder.parent.rglob("*.log"))


def test_the_config_wins_and_may_name_paths_from_the_working_folder(folder):
    runner = "runner: {plugin: threaded, options: {num_workers: 3}}\n"
    (folder / "config.yaml").write_text(CONFIG.replace("hosts", "site/hosts") + runner)
    nr = init_nornir(folder / "config.yaml")
    assert (list(nr.inventory.hosts), nr.runner.num_workers) == (["leaf1"], 3)


@pytest.mark.parametrize(
    ("config", "hosts", "message"),
    [
        ("", "", "it is empty"),
        ("- a", "", "should be a mapping"),
        ("inventry: {}", "", "did you mean 'inventory'"),
        ("inventory: {plugin: Nope}", "", "Nope"),
        ("runner: {options: {num_workers: 0}}", "", "num_workers"),
        (CONFIG.replace("hosts", "absent"), "", "absent.yaml: No such file"),
        (CONFIG, "leaf1: {groups: [spines]}", "'spines', which it does not define"),
        (CONFIG, "leaf1:\n  password: horse\n  password: horse2\n", "hosts.yaml, line 3"),
    ],
)
def test_a_bad_config_is_one_line(folder, config, hosts, message):
    (folder / "config.yaml").write_text(config)
    (folder / "hosts.yaml").write_text(hosts)
    with pytest.raises(InputError, match=message) as raised:
        init_nornir(folder / "config.yaml")
    assert "\n" not in str(raised.value) and "horse" not in str(raised.value)


def test_our_inventory_plugin_adds_nothing_heavy_to_other_nornir_scripts(folder):
    code = (
        "import sys, nornir; nornir.InitNornir(inventory={'plugin': 'SimpleInventory'});"
        "print(*{'a3_nornir.tasks.inventory', 'numpy', 'scipy', 'pynetbox'} & set(sys.modules))"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=folder, text=True)
    assert loaded.split() == ["a3_nornir.tasks.inventory"]
