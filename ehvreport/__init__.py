"""Step-by-step calculation reports for extra-high-voltage overhead lines. Only the names below are public."""

from typing import TYPE_CHECKING

from ehvreport.render.errors import RenderError
from ehvreport.spec.problems import SpecError
from ehvreport.version import __version__

__all__ = ["Calculation", "RenderError", "Spec", "SpecError", "__version__", "calculate", "load", "render"]

if TYPE_CHECKING:
    from ehvreport.api import calculate, load, render
    from ehvreport.calculation import Calculation
    from ehvreport.spec.spec import Spec
else:
    # The name is the function's, not the subpackage's.
    del render

    def __getattr__(name: str) -> object:
        """The rest is imported at first use, so that the command line can set the process up before numpy loads."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from ehvreport import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return list(__all__)
