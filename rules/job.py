"""The script of every rule; see infimum.workflow.job."""

from infimum.workflow.job import run_job

if __name__ == "__main__":  # a job's own subprocesses import this file again
    run_job(snakemake)  # noqa: F821
