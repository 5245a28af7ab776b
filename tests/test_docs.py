"""The manual's commands, links and worked examples."""

import json
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from sspi_gui.analysis.problem import resolve
from sspi_gui.analysis.trace import record_trace
from sspi_gui.cli.arguments import parse_arguments
from sspi_gui.files.scenario_file import scenario_from_json
from sspi_gui.files.strict_json import parse_json

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_commands_parse(page):
    prose = re.sub(r"`[^`\n]*\]\([^`\n]*`", "", page.read_text("utf-8"))
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"
    for line in "".join(blocks(page, "sh")).splitlines():
        if line.startswith("sspi-gui"):
            assert parse_arguments(shlex.split(line, comments=True)[1:]).command


def test_the_readmes_animation_is_small():
    assert (ROOT / "docs" / "pictures" / "order-matters.gif").stat().st_size < 3_000_000


def test_the_sample_scenarios_open():
    text, family = blocks(ROOT / "docs" / "files-and-commands.md", "json")
    assert len(scenario_from_json(parse_json(family)).edges) == 6 + 4
    assert record_trace(resolve(scenario_from_json(parse_json(text)))).as_json()["rewards"]["ab"] == 3


def test_the_python_page_runs(tmp_path):
    (tmp_path / "page.py").write_text("\n".join(blocks(ROOT / "docs" / "python.md", "python")), "utf-8")
    done = subprocess.run([sys.executable, "page.py"], cwd=tmp_path, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (0, "")
    assert " exact" in done.stdout
    assert (tmp_path / "petersen.sspi.json").exists()


def test_a_distribution_and_a_setting_each_take_one_file_and_one_line(tmp_path):
    for folder in ("sspi_gui", "resources"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    additions = {"model/distributions": "rayleigh", "algorithms/settings": "one_out"}
    sources = blocks(ROOT / "docs" / "architecture.md", "python")
    for (package, name), source in zip(additions.items(), sources, strict=True):
        folder = tmp_path / "sspi_gui" / package
        (folder / f"{name}.py").write_text(source, "utf-8")
        listing = (folder / "__init__.py").read_text("utf-8")
        (folder / "__init__.py").write_text(listing.replace("_MODULES = (", f'_MODULES = ("{name}",'), "utf-8")
    edges = [{"ends": ["a", end], "value": "rayleigh(1)"} for end in "bc"]
    scenario = {"format": 1, "setting": "one-out", "nodes": [{"id": name} for name in "abc"], "edges": edges}
    (tmp_path / "new.sspi.json").write_text(json.dumps(scenario), "utf-8")
    command = [sys.executable, "-m", "sspi_gui", "simulate", "new.sspi.json", "--json"]
    result = json.loads(subprocess.run(command, cwd=tmp_path, capture_output=True, check=True).stdout)
    # The larger of two draws is their sum less the smaller, which is a Rayleigh draw of scale 1/√2.
    assert result["ratio"] == pytest.approx(2 - 0.5**0.5, rel=0.02)
