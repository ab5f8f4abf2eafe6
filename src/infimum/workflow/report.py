"""Job: the PDF report, which Typst sets from the manuscript in paper/."""

import json
import sys
from pathlib import Path
from typing import Any

import typst

from infimum.formats.yaml_files import read_yaml
from infimum.replication.claims import read_source
from infimum.workflow.fonts import fallback_for


def run(
    out: dict[str, Path],
    manuscript: list[Path],
    captions: Path,
    cited: list[Path],
    published: list[Path],
    provenance: Path,
    material: list[Path],
    benchmarks: dict[Path, str],
) -> None:
    """Tell the manuscript where the results are, and compile it.

    The manuscript itself opens `material`, which is the run's claims, tables and figures, and
    `cited`, which is the references and the snapshot's extended results. `benchmarks` maps the
    benchmarks' files to their checksums, so that a new measurement reruns this job.
    """
    tables = [file for file in material if file.suffix == ".csv"]
    fallback = fallback_for("".join(file.read_text(encoding="utf-8") for file in tables))
    if fallback.unprintable:
        print(
            f"notice: no font on this machine has {''.join(fallback.unprintable)!r}, so the report "
            "shows code points in their place. Install one, and delete the report to renew it.",
            file=sys.stderr,
        )
    inputs = {
        "unprintable": fallback.unprintable,
        "results": f"/{provenance.parent.as_posix()}",
        "studies": [_study(path, manuscript, material) for path in published],
        "extended": [file.parent.name for file in cited if file.match("extended/*/claims.csv")],
        "captions": read_yaml(captions),
        "benchmarks": {path.name: f"/{path.as_posix()}" for path in benchmarks},
    }
    typst.compile(
        Path("paper/report.typ"),
        output=out["report"],
        root=Path(),
        ignore_system_fonts=True,
        font_paths=[Path(font).parent for font in fallback.fonts],
        sys_inputs={"workflow": json.dumps(inputs)},
    )


def _study(claims_file: Path, manuscript: list[Path], material: list[Path]) -> dict[str, Any]:
    name, source = claims_file.stem, read_source(claims_file)
    return {
        "name": name,
        "title": source.title,
        "claims": {
            claim.id: claim.model_dump(include={"statement", "measure", "evidence"})
            for claim in source.claims
        },
        "section": any(path.stem == name for path in manuscript),
        "files": [file.name for file in material if file.parent.name == name],
    }
