"""When a point is called an outlier."""

OUTLIER_SIGMAS = 4.0
NEVER_AN_OUTLIER = 0.002  # relative; within the rounding of most tables
