from tests.audit.synthetic import quiet_arithmetic  # noqa: F401
