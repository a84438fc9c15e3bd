"""Step-by-step calculation reports for extra-high-voltage overhead lines. Only the names below are public."""

from ehvreport.api import calculate, load, render
from ehvreport.calculation import Calculation
from ehvreport.render.errors import RenderError
from ehvreport.spec.problems import SpecError
from ehvreport.spec.spec import Spec
from ehvreport.version import __version__

__all__ = ["Calculation", "RenderError", "Spec", "SpecError", "__version__", "calculate", "load", "render"]
