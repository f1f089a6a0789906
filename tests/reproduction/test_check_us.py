"""The commands under "Check us" do what the README and the manual say."""

import os
import re
import shutil
import subprocess

import pytest


def section(root, page):
    text = (root / page).read_text(encoding="utf-8").partition("## Check us\n")[2]
    text = text.partition("\n## ")[0]
    commands = re.search(r"```sh\n(.*?)\n *```", text, re.DOTALL)[1]
    change = re.search(r"change `(.+?)` to `(.+?)`", text).groups()
    return text, [line.strip() for line in commands.splitlines()], change


def test_the_readme_starts_as_the_manual_does(root):
    _, commands, change = section(root, "README.md")
    _, in_full, same_change = section(root, "docs/reproducing.md")
    assert commands == in_full[:3] and change == same_change


@pytest.mark.skipif(os.name == "nt", reason="the commands are printed for a Unix shell")
def test_the_commands_pass_as_printed_and_fail_on_a_changed_digit(root, project):
    for name in ("tests", "tools"):
        shutil.copytree(root / name, project.root / name)
    for name in ("pyproject.toml", "constraints.txt", "README.md", "LICENSE"):
        shutil.copy(root / name, project.root)

    def shell(command):
        return subprocess.run(command, shell=True, cwd=project.root, capture_output=True, text=True)

    text, commands, change = section(root, "docs/reproducing.md")
    for command in commands:
        result = shell(command)
        assert result.returncode == 0, result.stdout + result.stderr
    assert "72 passed" in result.stdout
    project.edit("phantomlib/paper/printed_tables.csv", *change)
    result = shell(commands[2])
    assert result.returncode == 1 and re.search("names `(.+?)`", text)[1] in result.stdout
