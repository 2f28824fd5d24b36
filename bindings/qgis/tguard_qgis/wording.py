"""The library's messages in the words of the dialogs, which have no flags."""

from __future__ import annotations

from typing import Any

_TERMS = {
    "consider --curvature": "consider allowing for the Earth's curvature",
    "consider --observer-height": "consider an observer height",
    "give --elevation-unit ft": "choose that unit under Advanced",
    "give --nodata nan": "give the layer another no-data value",
    "give a larger --step": "choose a larger sample spacing",
    "--max-offset": "the greatest distance of a point from its line",
    "use --guards vertices or --sites": "let observers stand on vertices or sites",
    "add --solver ptas": "choose that solver",
    "give --sight 3d": "choose true sight",
    "--step does not": "a sample spacing does not",
    "or --sites": "or sites",
    "--drape-all": "the option to drape all lines",
    "--max-slope": "a maximum slope",
    "--min-share": "a minimum share",
    "--time-limit": "a time limit",
    "give --nodata 0": "give the layer the no-data value 0",
    "give --observer-height": "choose the mast height",
    "give --frequency": "give a frequency",
    "--refraction": "the refraction coefficient",
    "give it as --surface": "choose it as the surface model",
    "as --clutter": "as the clutter",
    "with --dem": "as a raster layer",
}


def in_qgis_terms(message: object) -> str:
    text = str(message)
    for flag, words in _TERMS.items():
        text = text.replace(flag, words)
    return text


def remarks(result: Any) -> list[str]:
    """The warnings of any result, the rules that it breaks, and why it is not complete."""
    reason = getattr(result, "reason", None)
    broken = getattr(result, "violations", [])
    return [*result.warnings, *broken, *([reason] if reason else [])]
