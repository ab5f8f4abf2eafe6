"""A tutorial on deterministic global optimization by branch and bound."""

WORKED_EXAMPLES = {
    name: f"examples/textbook/{name}.yaml"
    for name in ["double_well", "cosine_bowl", "product", "circle"]
}


rule textbook_runs:
    input:
        code=code_of("studies.textbook.runs"),
        models=list(WORKED_EXAMPLES.values()),
    output:
        **proof_outputs("textbook", WORKED_EXAMPLES),
        **tables("textbook", "examples"),
        measured=f"{RESULTS}/textbook/runs/examples.json",
        gaps=f"{RESULTS}/textbook/runs/root_gaps.csv",
        searches=f"{RESULTS}/textbook/runs/searches.csv",
        trees=f"{RESULTS}/textbook/runs/trees.json",
    params:
        seeds=plan.config.textbook.seeds,
    group:
        "short"
    resources:
        **needs(minutes=20),
    script:
        "job.py"


rule textbook_tables:
    input:
        code=code_of("studies.textbook.analysis"),
        examples=rules.textbook_runs.output.measured,
        gaps=rules.textbook_runs.output.gaps,
        searches=rules.textbook_runs.output.searches,
    output:
        **tables("textbook", "root_gaps", "strategies", "first_good_point"),
        measured=f"{RESULTS}/textbook/measured.json",
    group:
        "analysis"
    resources:
        **needs(),
    script:
        "job.py"


rule textbook_figures:
    input:
        code=code_of("studies.textbook.figures"),
        gaps=rules.textbook_runs.output.gaps,
        trees=rules.textbook_runs.output.trees,
    output:
        **figures("textbook", "wrong_alpha", "underestimators", "mccormick", "gaps_by_size"),
        **figures("textbook", "boxes", "tree", "progress"),
    group:
        "analysis"
    resources:
        **needs(),
    script:
        "job.py"


rule textbook:
    """The tutorial's examples on the branch-and-bound solver."""
    input:
        rules.textbook_runs.output.examples,
        rules.textbook_tables.output,
        rules.textbook_figures.output,
        f"{RESULTS}/textbook/claims.csv",
