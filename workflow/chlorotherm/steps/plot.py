"""Draw a model's diagrams."""

from chlorotherm.model.file import load
from chlorotherm.report.style import save
from chlorotherm.report.substance.diagrams import pressure_enthalpy, temperature_entropy
from chlorotherm.steps.running.job import Job, run


def main(job: Job) -> None:
    model = load(job.folder)
    diagram = temperature_entropy(model)
    save(diagram, job.folder / "ts_diagram.png")
    save(diagram, job.folder / "ts_diagram.pdf")
    save(pressure_enthalpy(model), job.folder / "ph_diagram.png")


if __name__ == "__main__":
    run(main)
