"""The script of every rule; see infimum.workflow.job."""

from infimum.workflow.job import run_job

run_job(snakemake)  # noqa: F821
