"""From the studies' results to the report, the check and the snapshot."""

PUBLISHED = expand("data/published/{study}.yaml", study=plan.studies)
MEASURED = expand(f"{RESULTS}/{{study}}/measured.json", study=plan.studies)
SNAPSHOT = "results/reference"


rule provenance:
    input:
        code=code_of("workflow.provenance"),
        results=MEASURED,
    output:
        provenance=f"{RESULTS}/provenance.json",
    params:
        config=plan.config.model_dump(exclude={"require_data"}, exclude_none=True),
    script:
        "job.py"


rule claims:
    input:
        code=code_of("workflow.judge"),
        published=PUBLISHED,
        measured=MEASURED,
    output:
        claims=report(f"{RESULTS}/claims.csv", category="Verdicts"),
    script:
        "job.py"


rule report:
    input:
        code=code_of("workflow.report"),
        manuscript=sorted(str(path) for path in Path("paper").glob("*.typ")),
        published=PUBLISHED,
        provenance=rules.provenance.output.provenance,
        material=[
            rules.claims.output.claims,
            *(str(path) for study in plan.studies for path in getattr(rules, study).input),
        ],
    output:
        report=report(f"{RESULTS}/report.pdf", category="Verdicts"),
    script:
        "job.py"


rule check:
    """Fail if a verdict is not the expected one, or a deterministic value has moved."""
    input:
        code=code_of("workflow.check"),
        published=PUBLISHED,
        measured=MEASURED,
    params:
        snapshot=SNAPSHOT,
        config=plan.config.name,
    script:
        "job.py"


rule snapshot:
    """Make this run the reference snapshot."""
    input:
        code=code_of("workflow.snapshot"),
        report=rules.report.output.report,
        measured=MEASURED,
    params:
        snapshot=SNAPSHOT,
    script:
        "job.py"
