"""`python -m benchmarks.faults`"""

import click

from benchmarks.faults.commands import on_commands
from benchmarks.faults.runs import on_one_node, on_three_nodes
from benchmarks.workbench import print_table


@click.command()
@click.option("--app-kills", default=100, show_default=True)
@click.option("--engine-kills", default=20, show_default=True)
@click.option("--seed", default=1, show_default=True)
@click.option("--three-nodes", is_flag=True, help="Kill one node of a local cluster instead.")
@click.option("--commands", is_flag=True, help="Kill imports, restores and migrations instead.")
@click.option("--command-kills", default=15, show_default=True, help="Of each kind.")
@click.option("--people", default=3000, show_default=True, help="That each command handles.")
def faults(
    app_kills: int,
    engine_kills: int,
    seed: int,
    three_nodes: bool,
    commands: bool,
    command_kills: int,
    people: int,
) -> None:
    """Kill processes while they write, then check that nothing acknowledged is lost."""
    if commands:
        rows, problems = on_commands(command_kills, people, seed)
        print_table("Fault run", ["command", "kills", "of the engine", "before its end"], rows)
        print(f"\n{len(problems)} problems")
    else:
        figures, problems = (
            on_three_nodes() if three_nodes else on_one_node(app_kills, engine_kills, seed)
        )
        print_table("Fault run", [*figures, "problems"], [[*figures.values(), len(problems)]])
    if problems:
        raise SystemExit("\n".join(problems))


faults()
