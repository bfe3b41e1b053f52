"""Validate what the fits will read, before anything is fitted."""

from chlorotherm.errors import InputError
from chlorotherm.project.files import write_text
from chlorotherm.steps.running.job import Job
from chlorotherm.substance.validation.folder import validate_data


def main(job: Job) -> None:
    if errors := validate_data(job.data_folder).errors:
        raise InputError(*errors)
    write_text(job.output("admitted"), "The data may be fitted. warnings.txt has any doubts.\n")
