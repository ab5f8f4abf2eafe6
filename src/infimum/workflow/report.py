"""Job: the PDF report."""

import json
from pathlib import Path

import typst

from infimum.replication.claims import read_source


def run(
    out: dict[str, Path],
    manuscript: list[Path],
    published: list[Path],
    provenance: Path,
    material: list[Path],
) -> None:
    """`material` lists the claims, tables and figures, which the manuscript opens by itself."""
    sections = {path.stem for path in manuscript}
    studies = [
        {"name": path.stem, "title": read_source(path).title, "section": path.stem in sections}
        for path in published
    ]
    typst.compile(
        Path("paper/report.typ"),
        output=out["report"],
        root=Path(),
        ignore_system_fonts=True,
        sys_inputs={"results": f"/{provenance.parent.as_posix()}", "studies": json.dumps(studies)},
    )
