"""Check what the fits will read, before anything is fitted."""

from chlorotherm.errors import InputError
from chlorotherm.project.files import write_text
from chlorotherm.steps.running.job import Job, run
from chlorotherm.substance.validation.folder import validate_data


def main(job: Job) -> None:
    if errors := validate_data(job.data_folder).errors:
        raise InputError(*errors)
    write_text(
        job.folder / "admitted.txt", "The data may be fitted. warnings.txt has any doubts.\n"
    )


if __name__ == "__main__":
    run(main)
