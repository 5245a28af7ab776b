"""Colours by role, for the light and the dark theme. Every role used for text has a contrast of 4.5:1 or more."""

from collections.abc import Mapping

Theme = Mapping[str, str]

# The hues follow Okabe and Ito's set for colour-blind viewers, darkened or lightened for contrast.
LIGHT: Theme = {
    "page": "#f1f3f7",
    "card": "#ffffff",
    "border": "#dde2ea",
    "line": "#b9c1cf",
    "ink": "#1b2130",
    "muted": "#58637a",
    "sample": "#006bab",
    "price": "#9c5a00",
    "accepted": "#007353",
    "blocked": "#b84300",
    "prophet": "#7449c4",
    "watched": "#a03d78",
    "select": "#2457d6",
}
DARK: Theme = {
    "page": "#11151d",
    "card": "#1b212d",
    "border": "#323b4d",
    "line": "#556179",
    "ink": "#eef1f6",
    "muted": "#a3aec2",
    "sample": "#5db6f2",
    "price": "#f0b045",
    "accepted": "#45d0a0",
    "blocked": "#ff9160",
    "prophet": "#b99cff",
    "watched": "#f095c9",
    "select": "#86a9ff",
}
PHASE_COLOURS = ("sample", "price", "accepted")
