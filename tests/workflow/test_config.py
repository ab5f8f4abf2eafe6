import pytest
from snakemake.utils import update_config

from infimum import InputError
from infimum.formats.yaml_files import read_yaml
from infimum.workflow.config import validate
from infimum.workflow.sources import code_of, module_of


@pytest.fixture
def configured(repository):
    def with_changes(changes):
        config = read_yaml(repository / "configs/paper.yaml") | {"name": "test"}
        update_config(config, changes)
        return validate(config, "config")

    return with_changes


@pytest.mark.parametrize("name", ["paper", "quick", "extended"])
def test_shipped_configs_are_valid(configured, repository, name):
    assert configured(read_yaml(repository / f"configs/{name}.yaml")).stqp.starts == 220


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"require_date": True}, "unknown key 'require_date'; did you mean 'require_data'"),
        ({"stqp": {"seed": 3}}, "unknown key 'stqp.seed'; did you mean 'seeds'"),
        ({"stqp": {"variants": {"x": {"roh": 2}}}}, "unknown key 'stqp.variants.x.roh'"),
        ({"stqp": {"seeds": 0}}, "stqp.seeds: input should be greater than 0"),
        ({"studies": ["stq"]}, "did you mean 'stqp'"),
        ({"name": "reference"}, "snapshot"),
        ({"name": "../elsewhere"}, "name"),
    ],
)
def test_mistakes_are_named(configured, changes, message):
    with pytest.raises(InputError, match=message):
        configured(changes)


def test_a_job_depends_on_what_it_imports_and_on_nothing_else():
    solving, plotting = (
        [module_of(file) for file in code_of(f"studies.stqp.{job}")] for job in ("runs", "figures")
    )
    assert solving[0] == "infimum.studies.stqp.runs"
    assert "infimum.stqp.kernels" in set(solving) - set(plotting)
    assert "infimum.replication.plots" in set(plotting) - set(solving)
