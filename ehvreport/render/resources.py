from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel has the templates inside the package; a checkout has them beside it.
TEMPLATES = _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"
FONT_FAMILY = "Report Serif"
