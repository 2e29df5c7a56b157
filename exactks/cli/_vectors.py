"""exactks vectors"""

from concurrent.futures import Executor

import click

from ..oracle import Disagreement, vectors, vectors_schema
from ._common import deliver, job, json_option, output_option, say, suite_options, sweep


@click.command("vectors", short_help="Write test vectors, for use without Python.")
@click.option("--format", type=click.Choice(["json", "csv"]), help="[default: by the suffix of the output, else json]")
@click.option("--schema", is_flag=True, help="Write the JSON Schema of the vectors instead.")
@suite_options
@output_option
@json_option
@job
@sweep
def command(
    format: str | None, schema: bool, thorough: bool | None, seed: int | None, output: str | None, as_json: bool,
    executor: Executor | None,
) -> int:  # fmt: skip
    """The cases of `exactks check`, each with its exact answer and the methods that agreed on it."""
    format = "json" if as_json else format or ("csv" if (output or "").lower().endswith(".csv") else "json")
    try:
        deliver(
            vectors_schema() if schema else vectors(format, thorough=bool(thorough), seed=seed or 0, executor=executor),
            output,
        )
    except Disagreement as error:
        say(f"exactks: {error}", err=True)
        return 1
    return 0
