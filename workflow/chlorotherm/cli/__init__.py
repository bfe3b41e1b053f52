"""The `chlorotherm` command: one module a subcommand, which imports only what it needs."""

import os
from typing import Any

import click

from chlorotherm.cli import accept, add, audit, check, export, import_, init, state
from chlorotherm.cli.options import suit_the_console
from chlorotherm.errors import ChlorothermError
from chlorotherm.project.files import printable
from chlorotherm.project.threads import ONE_THREAD

BAD_INPUT = 2


class _Commands(click.Group):
    def main(self, *args: Any, **kwargs: Any) -> Any:
        suit_the_console()
        for name, value in ONE_THREAD.items():
            os.environ.setdefault(name, value)
        return super().main(*args, **kwargs)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise
        except (ChlorothermError, OSError) as error:
            for line in str(error).split("\n"):
                click.echo(printable(line), err=True)
            ctx.exit(BAD_INPUT)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="chlorotherm")
def main() -> None:
    """Refit and audit thermodynamic property tables."""


for module in (accept, add, audit, check, export, import_, init, state):
    main.add_command(module.command)
