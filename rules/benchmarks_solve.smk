"""Contests of `infimum solve`, most of them with SCIP. Each runs if the study that holds its
settings does."""

import csv

BENCHMARK_GAP = 1e-4  # asked of every exact solver; the default of `infimum solve`


def in_batches(paths, size):
    """The files of each job."""
    return [paths[k : k + size] for k in range(0, len(paths), size)]


if "textbook" in plan.studies:
    MINLPLIB_CONTEST = plan.config.textbook.benchmark

    def minlplib_files(_):
        names = MINLPLIB_CONTEST.models
        return list(plan.fetch(plan.listed("minlplib/{}.nl", names)).values())

    rule minlplib_benchmark:
        input:
            code=code_of("benchmarks.minlplib"),
            models=minlplib_files,
            index="data/minlplib.csv",
        output:
            **tables("benchmarks", "minlplib", "minlplib_summary"),
        threads: workflow.cores
        params:
            gap=BENCHMARK_GAP,
            time_limit=MINLPLIB_CONTEST.time_limit,
        resources:
            **needs(minutes=90, gb=2),
        script:
            "job.py"

    rule minlplib_profile:
        input:
            code=code_of("benchmarks.performance_profile"),
            runs=rules.minlplib_benchmark.output.minlplib,
        output:
            **figures("benchmarks", "minlplib_profile"),
        group:
            "analysis"
        resources:
            **needs(),
        script:
            "job.py"

    BENCHMARKS += [*rules.minlplib_benchmark.output, *rules.minlplib_profile.output]

    rule scale_benchmark:
        input:
            code=code_of("benchmarks.scale"),
        output:
            **tables("benchmarks", "scale"),
        threads: workflow.cores
        params:
            sizes=MINLPLIB_CONTEST.scale,
            gap=BENCHMARK_GAP,
        resources:
            **needs(minutes=10, gb=2),
        script:
            "job.py"

    BENCHMARKS += rules.scale_benchmark.output

    FAIR_DRAW = MINLPLIB_CONTEST.fair_draw
    FAIR_DRAW_SOLVERS = ["infimum", "scip"]
    FAIR_DRAW_BATCH = 15  # models in a job, so that an interrupted run loses little
    with open("data/minlplib_wide.csv", encoding="utf-8") as index:
        FAIR_DRAW_MARKED = [row["name"] for row in csv.DictReader(index) if row["benchmark"]]

    def fair_draw_batches():
        names = FAIR_DRAW_MARKED if FAIR_DRAW.models is None else FAIR_DRAW.models
        paths = plan.listed("minlplib-wide/{}.nl", list(dict.fromkeys(names)))
        return in_batches(paths, FAIR_DRAW_BATCH)

    def fair_draw_files(wildcards):
        return list(plan.fetch(fair_draw_batches()[int(wildcards.batch)]).values())

    def fair_draw_tables(_):
        batches = range(len(fair_draw_batches()))
        return expand(rules.fair_draw_runs.output.runs, batch=batches, solver=FAIR_DRAW_SOLVERS)

    # These jobs run side by side, on one thread each.
    rule fair_draw_runs:
        input:
            code=lambda wildcards: code_of(f"benchmarks.fair_draw_{wildcards.solver}"),
            files=fair_draw_files,
        output:
            runs=f"{RESULTS}/benchmarks/runs/fair_draw/{{solver}}/{{batch}}.csv",
        wildcard_constraints:
            solver="|".join(FAIR_DRAW_SOLVERS),
            batch=r"\d+",
        params:
            gap=BENCHMARK_GAP,
            time_limit=FAIR_DRAW.time_limit,
        group:
            "short"
        resources:
            **needs(minutes=20, gb=3),
        script:
            "job.py"

    rule fair_draw:
        input:
            code=code_of("benchmarks.fair_draw"),
            runs=fair_draw_tables,
            index="data/minlplib_wide.csv",
        output:
            **tables("benchmarks", "fair_draw", "fair_draw_summary", "fair_draw_by_size"),
            **figures("benchmarks", "fair_draw_solved"),
        params:
            gap=BENCHMARK_GAP,
            time_limit=FAIR_DRAW.time_limit,
        group:
            "analysis"
        resources:
            **needs(),
        script:
            "job.py"

    BENCHMARKS += rules.fair_draw.output

    rule technique_runs:
        input:
            code=code_of("benchmarks.technique_runs"),
            fair_draw=rules.fair_draw.output.fair_draw,
            files=fair_draw_files,
        output:
            runs=f"{RESULTS}/benchmarks/runs/techniques/{{batch}}.csv",
        params:
            gap=BENCHMARK_GAP,
            time_limit=FAIR_DRAW.technique_time_limit,
        resources:
            **needs(minutes=20, gb=3),
        script:
            "job.py"

    rule techniques:
        input:
            code=code_of("benchmarks.techniques"),
            runs=lambda _: expand(rules.technique_runs.output.runs, batch=range(len(fair_draw_batches()))),
            index="data/minlplib_wide.csv",
        output:
            **tables("benchmarks", "techniques"),
        params:
            gap=BENCHMARK_GAP,
        resources:
            **needs(),
        script:
            "job.py"

    BENCHMARKS += rules.techniques.output


if "survey" in plan.studies:
    with open("data/boxqp.csv", encoding="utf-8") as index:
        BOXQP_SETS = {row["name"]: row["set"] for row in csv.DictReader(index)}

    def benchmark_boxqps(names):
        return list(plan.fetch(plan.listed("boxqp/{}.in", names)).values())

    def boxqps_of_set(wildcards):
        files = benchmark_boxqps(SURVEY_CONTESTS.boxqp)
        return [file for file in files if BOXQP_SETS[Path(file).stem] == wildcards.part]

    def scip_runs(_):
        names = [Path(file).stem for file in benchmark_boxqps(SURVEY_CONTESTS.boxqp)]
        return expand(rules.boxqp_scip.output.run, instance=names)

    # SCIP's time-outs take over an hour, so these jobs run side by side, on one thread each.
    rule boxqp_benchmark:
        input:
            code=code_of("benchmarks.exact"),
            files=boxqps_of_set,
        output:
            runs=f"{RESULTS}/benchmarks/runs/boxqp/{{part}}.csv",
        wildcard_constraints:
            part="basic|larger",
        params:
            gap=BENCHMARK_GAP,
            time_limit=lambda wildcards: SURVEY_CONTESTS.time_limits[wildcards.part],
        group:
            "short"
        resources:
            **needs(minutes=70, gb=2),
        script:
            "job.py"

    rule boxqp_scip:
        input:
            code=code_of("benchmarks.scip"),
            instance=lambda wildcards: benchmark_boxqps([wildcards.instance])[0],
        output:
            run=f"{RESULTS}/benchmarks/runs/boxqp/scip/{{instance}}.json",
        params:
            gap=BENCHMARK_GAP,
            time_limit=lambda wildcards: SURVEY_CONTESTS.time_limits[BOXQP_SETS[wildcards.instance]],
        group:
            "short"
        resources:
            **needs(minutes=5, gb=2),
        script:
            "job.py"

    rule boxqp_summary:
        input:
            code=code_of("benchmarks.boxqp"),
            ours=expand(rules.boxqp_benchmark.output.runs, part=SURVEY_CONTESTS.time_limits),
            scip=scip_runs,
            index="data/boxqp.csv",
        output:
            **tables("benchmarks", "boxqp", "boxqp_summary"),
            **figures("benchmarks", "boxqp_solved"),
        params:
            gap=BENCHMARK_GAP,
            time_limits=SURVEY_CONTESTS.time_limits,
        group:
            "analysis"
        resources:
            **needs(),
        script:
            "job.py"

    BENCHMARKS += rules.boxqp_summary.output

    # For each set of dense QPs: its settings, its files, and how many of them make a job.
    DENSE_QPS = {"randqp": SURVEY_CONTESTS.randqp, "qplib": SURVEY_CONTESTS.qplib}
    DENSE_QP_FILES = {"randqp": "randqp/{}.nl", "qplib": "qplib/{}.qplib"}
    DENSE_QP_BATCH = {"randqp": 12, "qplib": 4}

    def dense_qp_batches(part):
        paths = list(dict.fromkeys(plan.listed(DENSE_QP_FILES[part], DENSE_QPS[part].instances)))
        return in_batches(paths, DENSE_QP_BATCH[part])

    def dense_qp_files(wildcards):
        return list(plan.fetch(dense_qp_batches(wildcards.part)[int(wildcards.batch)]).values())

    def dense_qp_tables(_):
        return [
            rules.dense_qp_runs.output.runs.format(part=part, solver=solver, batch=batch)
            for part in DENSE_QPS
            for batch in range(len(dense_qp_batches(part)))
            for solver in ("infimum", "scip")
        ]

    # The jobs of the fair draw take any model files. They run side by side, on one thread each.
    rule dense_qp_runs:
        input:
            code=lambda wildcards: code_of(f"benchmarks.fair_draw_{wildcards.solver}"),
            files=dense_qp_files,
        output:
            runs=f"{RESULTS}/benchmarks/runs/dense_qps/{{part}}/{{solver}}/{{batch}}.csv",
        wildcard_constraints:
            part="|".join(DENSE_QPS),
            solver="infimum|scip",
            batch=r"\d+",
        params:
            gap=BENCHMARK_GAP,
            time_limit=lambda wildcards: DENSE_QPS[wildcards.part].time_limit,
        group:
            "short"
        resources:
            **needs(minutes=20, gb=3),
        script:
            "job.py"

    rule dense_qps:
        input:
            code=code_of("benchmarks.dense_qps"),
            runs=dense_qp_tables,
            index="data/dense_qps.csv",
        output:
            **tables("benchmarks", "dense_qps", "dense_qps_summary"),
        params:
            gap=BENCHMARK_GAP,
            time_limits={part: contest.time_limit for part, contest in DENSE_QPS.items()},
        group:
            "analysis"
        resources:
            **needs(),
        script:
            "job.py"

    BENCHMARKS += rules.dense_qps.output


if "textbook" in plan.studies:
    PROOF_CONTEST = MINLPLIB_CONTEST.proofs
    PROOF_BATCH = 14  # models in a job

    def proof_batches():
        """For each set of models, the files of each job."""
        sets = {"minlplib": plan.listed("minlplib/{}.nl", MINLPLIB_CONTEST.models)}
        if "survey" in plan.studies:
            boxqps = plan.listed("boxqp/{}.in", SURVEY_CONTESTS.boxqp)
            sets["boxqp"] = [path for path in boxqps if BOXQP_SETS[Path(path).stem] == "basic"]
        batches = {part: in_batches(paths, PROOF_BATCH) for part, paths in sets.items()}
        return batches | {"fair_draw": fair_draw_batches()}

    def proof_files(wildcards):
        return list(plan.fetch(proof_batches()[wildcards.part][int(wildcards.batch)]).values())

    def runs_before_proofs(wildcards):
        """Of the fair draw, only the models that we solved get a proof."""
        if wildcards.part != "fair_draw":
            return []
        return expand(rules.fair_draw_runs.output.runs, solver="infimum", batch=wildcards.batch)

    def proof_tables(_):
        return [
            rules.proof_runs.output.runs.format(part=part, batch=batch)
            for part, batches in proof_batches().items()
            for batch in range(len(batches))
        ]

    # These jobs run side by side, on one thread each.
    rule proof_runs:
        input:
            code=code_of("benchmarks.proof_runs"),
            files=proof_files,
            earlier=runs_before_proofs,
        output:
            runs=f"{RESULTS}/benchmarks/runs/proofs/{{part}}/{{batch}}.csv",
        wildcard_constraints:
            part="minlplib|boxqp|fair_draw",
            batch=r"\d+",
        params:
            part=lambda wildcards: wildcards.part,
            gap=BENCHMARK_GAP,
            time_limit=PROOF_CONTEST.time_limit,
            checking_time_limit=PROOF_CONTEST.checking_time_limit,
        resources:
            **needs(minutes=60, gb=3),
        script:
            "job.py"

    rule proofs:
        """What it costs to write and to check proofs."""
        input:
            code=code_of("benchmarks.proofs"),
            runs=proof_tables,
        output:
            **tables("benchmarks", "proofs", "proofs_summary"),
        params:
            gap=BENCHMARK_GAP,
        resources:
            **needs(),
        script:
            "job.py"

    BENCHMARKS += rules.proofs.output
