"""A talk or a scenario as one web page, which needs no other file. ``resources/web`` has its player."""

import base64
import html
import json
import string
import zlib
from collections.abc import Generator
from typing import BinaryIO

from sspi_gui.files.resources import resource
from sspi_gui.render.colours import LIGHT
from sspi_gui.render.deck import deck_slides, deck_title
from sspi_gui.render.frame import PAUSE_SECONDS
from sspi_gui.render.request import ExportRequest
from sspi_gui.render.web_font import font_face
from sspi_gui.render.web_recording import WebRecording
from sspi_gui.render.web_words import web_words


def write_web_page(request: ExportRequest, file: BinaryIO) -> Generator[float, None, None]:
    """Writes the page as it is iterated, and yields the fraction that is done."""
    recording = WebRecording()
    stops = []
    for done, (number, title, slide) in enumerate(deck_slides(request)):
        steps = []
        for step in slide.steps:
            steps.append(recording.record(slide, step)._asdict())
            yield (done + len(steps) / len(slide.steps)) / len(request.stops)
        headline = web_words(slide.stop.headline, recording) or [title]
        notes = web_words(slide.stop.notes, recording)
        stops.append({"number": number, "title": headline, "notes": notes, "steps": steps})
    deck = {
        "stopCount": request.talk.stop_count if request.talk else len(stops),
        "pauseSeconds": PAUSE_SECONDS,
        "stops": stops,
        "shapes": recording.shapes,
    }
    deck_json = json.dumps(deck, ensure_ascii=False, separators=(",", ":"))
    title = deck_title(request)
    page = string.Template(_source("page.html")).substitute(
        title=html.escape(title),
        icon=base64.b64encode(resource("icons", "sspi-gui.svg").read_bytes()).decode(),
        fonts=font_face(string.printable + title + deck_json),
        colours=" ".join(f"--{role}: {code};" for role, code in LIGHT.items()),
        aspect=f"{request.size.width} / {request.size.height}",
        style=_source("page.css"),
        # In base 64, nothing that a user wrote can be read as markup.
        deck=base64.b64encode(zlib.compress(deck_json.encode(errors="replace"), 9)).decode(),
        script=_source("pictures.js") + _source("player.js"),
    )
    file.write(page.encode())


def _source(name: str) -> str:
    return resource("web", name).read_text("utf-8")
