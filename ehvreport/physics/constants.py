import math
from typing import Any, TypeAlias

from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]

MU0 = 4e-7 * math.pi
EPSILON0 = 8.8541878128e-12
