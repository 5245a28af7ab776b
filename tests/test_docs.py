"""The manual's commands, links and worked example."""

import re
import shlex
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


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere_and_commands_parse(page):
    links = re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))
    assert [link for link in links if not (page.parent / link).exists()] == []
    for line in "".join(blocks(page, "sh")).splitlines():
        if line.startswith("sspi-gui"):
            assert parse_arguments(shlex.split(line, comments=True)[1:]).command


def test_the_readmes_animation_is_small():
    assert (ROOT / "docs" / "pictures" / "order-matters.gif").stat().st_size < 3_000_000


def test_the_sample_scenario_opens():
    (text,) = blocks(ROOT / "docs" / "files-and-commands.md", "json")
    assert record_trace(resolve(scenario_from_json(parse_json(text)))).as_json()["rewards"]["ab"] == 3
