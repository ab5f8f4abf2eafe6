"""Contests with other solvers. Each runs if the study that holds its settings does."""

from infimum.studies.stqp.instances import graph_files, wanted_graphs

if "stqp" in plan.studies:
    STQP_CONTESTS = plan.config.stqp.benchmark

    @stop_on_bad_input()
    def benchmark_graphs(names):
        found = graph_files(names, plan.config.stqp, plan.fetch)
        return {name: list(map(plan.own_file, files)) for name, files in found.items()}

    rule stqp_benchmark:
        input:
            code=code_of("benchmarks.local_search"),
            files=lambda _: sum(benchmark_graphs(STQP_CONTESTS.graphs).values(), []),
        output:
            **tables("benchmarks", "local_search", "local_search_summary"),
        threads: workflow.cores  # alone on the machine; the job itself uses one thread
        params:
            graphs=lambda _: benchmark_graphs(STQP_CONTESTS.graphs),
            starts=STQP_CONTESTS.starts,
        resources:
            **needs(minutes=60, gb=2),
        script:
            "job.py"

    rule tabu_benchmark:
        input:
            code=code_of("benchmarks.cliques"),
            files=lambda _: sum(benchmark_graphs(wanted_graphs(plan.config.stqp)).values(), []),
            index="data/dimacs.csv",
        output:
            **tables("benchmarks", "cliques", "cliques_hard"),
        threads: workflow.cores
        params:
            graphs=lambda _: benchmark_graphs(wanted_graphs(plan.config.stqp)),
            seconds=STQP_CONTESTS.tabu_seconds,
            hard_seconds=STQP_CONTESTS.hard_seconds,
            hard_seeds=STQP_CONTESTS.hard_seeds,
        resources:
            **needs(minutes=90, gb=2),
        script:
            "job.py"

    rule sparse_clique_benchmark:
        input:
            code=code_of("benchmarks.sparse_cliques"),
        output:
            **tables("benchmarks", "sparse_cliques", "sparse_cliques_growth"),
        threads: workflow.cores
        params:
            orders=STQP_CONTESTS.sparse_vertices,
        resources:
            **needs(minutes=30, gb=3),
        script:
            "job.py"

    BENCHMARKS += [*rules.stqp_benchmark.output, *rules.tabu_benchmark.output]
    BENCHMARKS += rules.sparse_clique_benchmark.output


if "canonical_dual" in plan.studies:

    rule dual_benchmark:
        input:
            code=code_of("benchmarks.dual"),
        output:
            **tables("benchmarks", "dual"),
        threads: workflow.cores
        params:
            settings=plan.config.canonical_dual.benchmark.model_dump(),
        resources:
            **needs(minutes=30, gb=8),
        script:
            "job.py"

    BENCHMARKS += rules.dual_benchmark.output


if "branch_and_lift" in plan.studies:

    rule control_benchmark:
        input:
            code=code_of("benchmarks.control"),
            files=expand("examples/{name}.yaml", name=["control", "pendulum", "tank"]),
        output:
            **tables("benchmarks", "control"),
        threads: workflow.cores
        params:
            control_time_limit=plan.config.branch_and_lift.control_time_limit,
        resources:
            **needs(minutes=45, gb=2),
        script:
            "job.py"

    BENCHMARKS += rules.control_benchmark.output


if "survey" in plan.studies:
    SURVEY_CONTESTS = plan.config.survey.benchmark
    # The name of each solver's file of runs, and its name in the tables.
    BBOB_SOLVERS = {
        "de": "scipy differential_evolution",
        "annealing": "scipy dual_annealing",
        "scipy-direct": "scipy direct",
        "cma": "cma with restarts",
        "lq-cma": "cma lq-CMA-ES",
    } | {name: name for name in SURVEY_CONTESTS.bbob.methods}

    # It counts evaluations, not seconds, so these jobs may share the machine.
    rule bbob_benchmark:
        input:
            code=code_of("benchmarks.bbob"),
        output:
            runs=f"{RESULTS}/benchmarks/runs/bbob/{{solver}}.csv",
        params:
            solver=lambda wildcards: BBOB_SOLVERS[wildcards.solver],
            # Without the list of methods, so that adding one reruns no other.
            suite=SURVEY_CONTESTS.bbob.model_dump() | {"methods": []},
            most_instances=lambda wildcards: SURVEY_CONTESTS.bbob_most_instances.get(wildcards.solver),
        resources:
            **needs(minutes=60),
        script:
            "job.py"

    rule bbob_benchmark_distributions:
        input:
            code=code_of("studies.survey.distributions"),
            runs=expand(rules.bbob_benchmark.output.runs, solver=BBOB_SOLVERS),
        output:
            **tables("benchmarks", "bbob"),
            **figures("benchmarks", "bbob_runtimes"),
        params:
            budget_per_dimension=SURVEY_CONTESTS.bbob.budget_per_dimension,
        group:
            "analysis"
        resources:
            **needs(),
        script:
            "job.py"

    BENCHMARKS += rules.bbob_benchmark_distributions.output


include: "benchmarks_solve.smk"
