"""Global solutions to a class of CEC benchmark constrained optimization problems."""

from infimum.studies.canonical_dual.instances import FIVE

DUAL = plan.config.canonical_dual
MODEL_FILES = {name: f"examples/cec2006/{name}.yaml" for name in FIVE} | DUAL.more_models


def model_files(names):
    """An input function, so that only a run of this study asks for the files."""
    return lambda _: [plan.own_file(MODEL_FILES[name]) for name in names]


def example_7_file(_):
    wanted = ["tsplib/dantzig42.tsp"] if DUAL.tsplib else []
    return list(plan.fetch(wanted).values())


rule canonical_dual_models:
    input:
        code=code_of("studies.canonical_dual.cec"),
        files=model_files(MODEL_FILES),
    output:
        **proof_outputs("canonical_dual", {name: MODEL_FILES[name] for name in FIVE}),
        runs=f"{RESULTS}/canonical_dual/runs/models.json",
    params:
        names=list(MODEL_FILES),
    group:
        "short"
    resources:
        **needs(minutes=10),
    script:
        "job.py"


rule canonical_dual_example_6:
    input:
        code=code_of("studies.canonical_dual.scalable"),
    output:
        runs=f"{RESULTS}/canonical_dual/runs/example_6.csv",
    params:
        sizes=DUAL.sizes,
        time_limit=DUAL.time_limit,
    group:
        "short"
    resources:
        **needs(minutes=10, gb=2),
    script:
        "job.py"


rule canonical_dual_example_7:
    input:
        code=code_of("studies.canonical_dual.max_cut"),
        file=example_7_file,
    output:
        measured=f"{RESULTS}/canonical_dual/runs/example_7.json",
    params:
        wanted=DUAL.tsplib,
    group:
        "short"
    resources:
        **needs(minutes=10),
    script:
        "job.py"


rule canonical_dual_evolution:
    input:
        code=code_of("studies.canonical_dual.evolution"),
        files=model_files(FIVE),
    output:
        runs=f"{RESULTS}/canonical_dual/runs/evolution.csv",
    params:
        seeds=DUAL.seeds,
        evaluations=DUAL.evaluations,
    group:
        "short"
    resources:
        **needs(minutes=10),
    script:
        "job.py"


rule canonical_dual_tables:
    input:
        code=code_of("studies.canonical_dual.comparison"),
        files=model_files(FIVE),
        cec=rules.canonical_dual_models.output.runs,
        scalable=rules.canonical_dual_example_6.output.runs,
        max_cut=rules.canonical_dual_example_7.output.measured,
        evolution=rules.canonical_dual_evolution.output.runs,
        published=CLAIMS["canonical_dual"],
        best_known="data/cec2006.csv",
    output:
        **tables("canonical_dual", "bounds", "printed_points", "artefacts", "vectors"),
        **tables("canonical_dual", "printed_duals", "gap_proofs"),
        **tables("canonical_dual", "example_6", "table_1", "evolution"),
        facts=f"{RESULTS}/canonical_dual/facts.json",
        measured=f"{RESULTS}/canonical_dual/measured.json",
    group:
        "analysis"
    resources:
        **needs(),
    script:
        "job.py"


rule canonical_dual_figures:
    input:
        code=code_of("studies.canonical_dual.figures"),
        table=rules.canonical_dual_tables.output.table_1,
    output:
        **figures("canonical_dual", "figure_1"),
    group:
        "analysis"
    resources:
        **needs(),
    script:
        "job.py"


rule canonical_dual:
    """Canonical duality on the CEC models, and the paper's two other examples."""
    input:
        rules.canonical_dual_tables.output,
        rules.canonical_dual_figures.output,
        f"{RESULTS}/canonical_dual/claims.csv",
