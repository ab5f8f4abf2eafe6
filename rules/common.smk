"""What the studies' rules share."""

CLAIMS = {study: plan.claims_file(study) for study in plan.studies}


wildcard_constraints:
    study="|".join(plan.studies),


def reported(study, name, suffix, kind):
    return report(
        f"{RESULTS}/{study}/{name}.{suffix}",
        caption=captions.file(study, name),
        category=study,
        subcategory=kind,
        labels={"name": name},
    )


def tables(study, *names):
    """Named outputs for a study's CSV tables."""
    return {name: reported(study, name, "csv", "Tables") for name in names}


def figures(study, *names):
    """Named outputs for a study's figures."""
    return {name: reported(study, name, "svg", "Figures") for name in names}


def proof_outputs(study, models):
    """Named outputs for the proofs about these model files, given by name. `check` verifies them."""
    paths = {name: f"{RESULTS}/{study}/{name}_proof.jsonl.gz" for name in models}
    PROOFS.update({paths[name]: file for name, file in models.items()})
    return {f"{name}_proof": path for name, path in paths.items()}


def needs(minutes=2, gb=1):
    """What a job asks of a cluster: a few times what it takes under `extended`.

    There, the jobs of the group "short" go in batches; none of them may need another. All that
    follows from the runs is the group "analysis", and goes as one.
    """
    return {"runtime": minutes, "mem_mb": 1000 * gb}


rule verdicts:
    input:
        code=code_of("workflow.judge"),
        published=lambda wildcards: [CLAIMS[wildcards.study]],
        measured=[f"{RESULTS}/{{study}}/measured.json"],
    output:
        claims=f"{RESULTS}/{{study}}/claims.csv",
    group:
        "analysis"
    resources:
        **needs(),
    script:
        "job.py"
