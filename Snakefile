"""From raw_data/ to results/index.html. docs/workflow.md describes the rules."""


configfile: "config/config.yaml"


report: "workflow/captions/workflow.rst"


include: "workflow/rules/common.smk"


rule all:
    input:
        every_result,


include: "workflow/rules/validate.smk"
include: "workflow/rules/fit.smk"
include: "workflow/rules/derive.smk"
include: "workflow/rules/tabulate.smk"
include: "workflow/rules/check.smk"
include: "workflow/rules/plot.smk"
include: "workflow/rules/audit.smk"
include: "workflow/rules/diff.smk"
include: "workflow/rules/liquid.smk"
include: "workflow/rules/report.smk"


onstart:
    begin()


onsuccess:
    conclude()


onerror:
    clearing.remove(clearing.resting_on_failures())
    conclude()
