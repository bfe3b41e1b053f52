"""The few numbers that every part of the audit shares."""

import numpy as np
from numpy.typing import NDArray

Indices = NDArray[np.intp]

# A number is a suspect beyond this many standard deviations. Where rounding is the only noise,
# that is 1.3 units of the last digit.
THRESHOLD = 4.5
ROUNDING_SD = 12**-0.5  # of a uniform error one unit of the last digit wide
FEWEST_ROWS = 5  # from which a fit can learn its noise
TINY = 1e-300  # keeps a divisor from zero
NUDGE = 1e-6  # the relative step of a finite difference
