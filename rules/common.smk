"""What the studies' rules share."""


wildcard_constraints:
    study="|".join(plan.studies),


def tables(study, *names):
    """Named outputs for a study's CSV tables."""
    return {
        name: report(f"{RESULTS}/{study}/{name}.csv", category=study, subcategory="Tables")
        for name in names
    }


def figures(study, *names):
    """Named outputs for a study's figures."""
    return {
        name: report(f"{RESULTS}/{study}/{name}.svg", category=study, subcategory="Figures")
        for name in names
    }


rule verdicts:
    input:
        code=code_of("workflow.judge"),
        published=["data/published/{study}.yaml"],
        measured=[f"{RESULTS}/{{study}}/measured.json"],
    output:
        claims=f"{RESULTS}/{{study}}/claims.csv",
    script:
        "job.py"
