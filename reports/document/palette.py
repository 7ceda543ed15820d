"""The colours of documents and plots."""

INK = "#1c2530"
MUTED = "#5a6673"
ACCENT = "#17466e"
RULE = "#c9d1d9"
WASH = "#eef2f6"

TONES = {
    "good": ("#1d6b4f", "#dff1e8"),
    "caution": ("#8a5a00", "#fdf0cf"),
    "bad": ("#a12a1e", "#f9dcd7"),
    "plain": (ACCENT, WASH),
}
"""For each tone, a dark colour for text and lines, and a light one for the ground."""

SERIES = (ACCENT, "#d9822b", "#3a9c8b", "#9b4f96", "#6fa8d6", "#7a7a7a")
"""For the lines of a plot. The first two differ in greyscale and for the colour-blind."""

COLOURS = {"ink": INK, "muted": MUTED, "accent": ACCENT, "rule": RULE, "wash": WASH, "tones": TONES}
