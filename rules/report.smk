"""From the studies' results to the report, the check and the snapshot."""

import hashlib

PUBLISHED = list(CLAIMS.values())
MEASURED = expand(f"{RESULTS}/{{study}}/measured.json", study=plan.studies)
SNAPSHOT = "results/reference"


def latest_benchmarks(_):
    """This config's benchmarks if they were run, or else the snapshot's. They are no inputs of
    the report, which would then have to wait for them."""
    found = {}
    for own in map(Path, BENCHMARKS):
        path = own if own.exists() else Path(SNAPSHOT, "benchmarks", own.name)
        if path.exists():
            found[str(path)] = hashlib.sha256(path.read_bytes()).hexdigest()
    return found


rule provenance:
    input:
        code=code_of("workflow.provenance"),
        results=MEASURED,
    output:
        provenance=f"{RESULTS}/provenance.json",
    params:
        config=plan.config.model_dump(exclude={"require_data"}, exclude_none=True),
    group:
        "analysis"
    resources:
        **needs(),
    script:
        "job.py"


rule claims:
    input:
        code=code_of("workflow.judge"),
        published=PUBLISHED,
        measured=MEASURED,
    output:
        claims=report(
            f"{RESULTS}/claims.csv", caption=captions.file("all", "claims"), category="Verdicts"
        ),
    group:
        "analysis"
    resources:
        **needs(),
    script:
        "job.py"


rule report:
    input:
        code=code_of("workflow.report"),
        manuscript=sorted(str(path) for path in Path("paper").glob("*.typ")),
        captions="paper/captions.yaml",
        cited=["paper/references.yaml", *sorted(map(str, Path(SNAPSHOT).glob("extended/*/*")))],
        published=PUBLISHED,
        provenance=rules.provenance.output.provenance,
        material=[
            rules.claims.output.claims,
            *(str(path) for study in plan.studies for path in getattr(rules, study).input),
        ],
    output:
        report=report(
            f"{RESULTS}/report.pdf", caption=captions.file("all", "report"), category="Verdicts"
        ),
    params:
        benchmarks=latest_benchmarks,
    group:
        "analysis"
    resources:
        **needs(),
    script:
        "job.py"


rule check:
    """Fail if a verdict is not the expected one, a deterministic value has moved or a proof fails."""
    input:
        code=code_of("workflow.check"),
        published=PUBLISHED,
        measured=MEASURED,
        proofs=list(PROOFS),
        models=lambda _: [plan.own_file(file) for file in PROOFS.values()],
    params:
        snapshot=SNAPSHOT,
        config=plan.config.name,
    resources:
        **needs(),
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
    resources:
        **needs(),
    script:
        "job.py"
