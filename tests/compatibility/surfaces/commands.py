"""The commands and options of `a3`, and the environment variables that the package names."""

import re
from importlib.metadata import entry_points
from pathlib import Path
from unittest import mock

import typer

import a3_nornir
from tests.compatibility.surfaces import show

# The lab marks its own processes with the one, and hands the other to NetBox.
INTERNAL = {"A3_LAB_PROCESS", "NETBOX_ROOT"}


def root_command():
    """Whichever application the installed `a3` script would start."""
    [script] = entry_points(group="console_scripts", name="a3")
    with mock.patch.object(typer.Typer, "__call__", autospec=True) as start:
        script.load()()
    return typer.main.get_command(start.call_args.args[0])


def traits(parameter, context):
    yield "flag" if getattr(parameter, "is_flag", False) else "value"
    if parameter.multiple:
        yield "repeats"
    if parameter.envvar:
        yield f"${parameter.envvar}"
    usage, _ = parameter.get_help_record(context) or ("", "")
    if choices := re.search(r"[<\[]([a-z|-]+\|[a-z-]+)[>\]]", usage):
        yield from (f"={choice}" for choice in choices[1].split("|"))
        if parameter.default is not None:
            yield f"default={parameter.default}"


def show_command(path, command):
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    names = {f"argument-{at}": each for at, each in enumerate(arguments, 1)}
    names |= {name: each for each in command.params if each not in arguments for name in each.opts}
    show(f"{path} requires", [name for name, each in names.items() if each.required])
    for name, parameter in names.items():
        show(f"{path} {name}", traits(parameter, typer.Context(command)))
    for name, subcommand in getattr(command, "commands", {}).items():
        show_command(f"{path} {name}", subcommand)


def main():
    show_command("a3", root_command())
    source = "".join(path.read_text() for path in Path(a3_nornir.__file__).parent.rglob("*.py"))
    variables = set(re.findall(r"\b(?:A3|NETBOX)_[A-Z_]*[A-Z]\b", source))
    show("environment", sorted(variables - INTERNAL))


if __name__ == "__main__":
    main()
