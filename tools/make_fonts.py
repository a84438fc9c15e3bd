"""Rebuilds templates/fonts from matplotlib's STIXGeneral: a WOFF2 subset of each face, and its advance widths."""

import json
import shutil
from pathlib import Path

import matplotlib
from fontTools import subset
from fontTools.ttLib import TTFont
from fontTools.ttLib.woff2 import WOFF2FlavorData

SOURCE = Path(matplotlib.get_data_path(), "fonts", "ttf")
TARGET = Path(__file__).parents[1] / "templates" / "fonts"
FACES = {
    "regular": "STIXGeneral",
    "italic": "STIXGeneralItalic",
    "bold": "STIXGeneralBol",
    "bold-italic": "STIXGeneralBolIta",
}
LATIN_GREEK_CYRILLIC = [*range(0x20, 0x180), *range(0x391, 0x3CA), *range(0x400, 0x460), 0x490, 0x491]
SIGNS = "‐‑–—‘’‚“”„†•…‰′″‴‹›€№™←↑→↓↔⇒∂∅∆∑−∓∙√∞∠∫≈≠≡≤≥⋅⋯✓ϑϕʼ"
# The licence reserves the name STIX for the unmodified fonts.
FAMILY = "Report Serif"


def rename(font: TTFont, face: str) -> None:
    names = {1: FAMILY, 3: f"{FAMILY} {face}", 4: f"{FAMILY} {face}", 6: f"{FAMILY.replace(' ', '')}-{face}"}
    for record in font["name"].names:
        if record.nameID in names:
            record.string = names[record.nameID]


def main() -> None:
    widths = {}
    for face, file in FACES.items():
        font = TTFont(SOURCE / f"{file}.ttf", recalcTimestamp=False)
        # No kerning or ligatures: a formula's width is then the sum of its advances in every viewer.
        options = subset.Options(layout_features=[], hinting=False, notdef_outline=True)
        options.drop_tables += ["FFTM", "kern"]
        subsetter = subset.Subsetter(options)
        subsetter.populate(unicodes=[*LATIN_GREEK_CYRILLIC, *map(ord, SIGNS)])
        subsetter.subset(font)
        rename(font, face)
        font.flavor = "woff2"
        # Undoing WOFF2's glyph transform would cost every PDF most of a second.
        font.flavorData = WOFF2FlavorData(transformedTables=())
        font.save(TARGET / f"{face}.woff2")
        em = font["head"].unitsPerEm
        widths[face] = {chr(code): font["hmtx"][name][0] / em for code, name in font.getBestCmap().items()}
    (TARGET / "widths.json").write_text(json.dumps(widths, ensure_ascii=False) + "\n", encoding="utf-8")
    shutil.copy(SOURCE / "LICENSE_STIX", TARGET / "LICENSE")


if __name__ == "__main__":
    main()
