"""What the Snakefile calls: config, data, jobs and the report."""
