"""The environment that keeps linear algebra on one thread.

The matrices are too small to gain by more, and a sum split over threads would not be repeatable.
"""

ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
