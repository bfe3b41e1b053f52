"""Check a substance's files before anything is fitted."""

import sys

from chlorotherm.errors import InputError
from chlorotherm.files import write_text
from chlorotherm.stages.job import Job, run
from chlorotherm.validation import validate


def main(job: Job) -> None:
    verdict = validate(job.data_folder)
    warnings = "".join(f"{problem}\n" for problem in verdict.warnings)
    sys.stderr.write(warnings)
    if verdict.errors:
        raise InputError(*verdict.errors)
    write_text(job.folder / "warnings.txt", warnings)


if __name__ == "__main__":
    run(main)
