"""Draw a model's diagrams."""

from chlorotherm.model.file import read_model
from chlorotherm.report.style import save
from chlorotherm.report.substance.diagrams import pressure_enthalpy, temperature_entropy
from chlorotherm.steps.running.job import Job


def main(job: Job) -> None:
    model = read_model(job.input("model"))
    diagram = temperature_entropy(model)
    save(diagram, job.output("ts"))
    save(diagram, job.output("ts_pdf"))
    save(pressure_enthalpy(model), job.output("ph"))
