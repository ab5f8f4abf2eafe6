"""Rebuilds every study, then the verdicts and the report. See docs/workflow.md."""

import sys
from pathlib import Path

from infimum.workflow.captions import Captions
from infimum.workflow.plan import Plan, stop_on_bad_input
from infimum.workflow.sources import code_of

plan = Plan(workflow.overwrite_configfiles, workflow.config_settings.config)
captions = Captions(Path("paper/captions.yaml"), Path(".snakemake/captions"))
RESULTS = plan.results
BENCHMARKS = []  # the files that `benchmarks` builds; a study may add its own
PROOFS = {}  # the proofs that `check` verifies, each with its model's file


report: "paper/overview.rst"


include: "rules/common.smk"


for study in plan.studies:

    include: f"rules/{study}.smk"


include: "rules/benchmarks.smk"
include: "rules/report.smk"


rule all:
    """All studies, claims.csv and the report."""
    default_target: True
    input:
        rules.report.output,


rule benchmarks:
    """Speed and quality beside other solvers. Timings never gate the check."""
    input:
        BENCHMARKS,


onstart:
    plan.begin()
    if workflow.local_exec:
        # Snakemake 9.27's limit on submissions adds one poll of all inputs per second with each
        # finished job, which in the end takes a whole core.
        workflow.scheduler.job_rate_limiter = None


onsuccess:
    print(plan.summary(), file=sys.stderr)
