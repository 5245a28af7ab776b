"""Colours by role, for the light and the dark theme. Text has a contrast of 4.5:1 or more, and edges of 3:1."""

from collections.abc import Mapping

Theme = Mapping[str, str]

# The hues follow Okabe and Ito's set for colour-blind viewers, darkened or lightened for contrast.
LIGHT: Theme = {
    "page": "#f1f3f7",
    "card": "#ffffff",
    "border": "#dde2ea",
    "line": "#b9c1cf",
    "edge": "#747f94",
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
    "edge": "#78859e",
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
# For figures, which are black and white.
PRINT: Theme = {"card": "#ffffff", "line": "#c7c7c7", "muted": "#666666", "ink": "#000000"}
PHASE_COLOURS = ("sample", "price", "accepted")
