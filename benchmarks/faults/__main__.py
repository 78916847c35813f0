"""`python -m benchmarks.faults`"""

import click

from benchmarks.faults.runs import on_one_node, on_three_nodes
from benchmarks.workbench import print_table


@click.command()
@click.option("--app-kills", default=100, show_default=True)
@click.option("--engine-kills", default=20, show_default=True)
@click.option("--seed", default=1, show_default=True)
@click.option("--three-nodes", is_flag=True, help="Kill one node of a local cluster instead.")
def faults(app_kills: int, engine_kills: int, seed: int, three_nodes: bool) -> None:
    """Kill processes under eight writers, then check that nothing acknowledged is lost."""
    figures, problems = (
        on_three_nodes() if three_nodes else on_one_node(app_kills, engine_kills, seed)
    )
    print_table("Fault run", [*figures, "problems"], [[*figures.values(), len(problems)]])
    if problems:
        raise SystemExit("\n".join(problems))


faults()
