"""One module a command. `qmtool.cli.app.COMMANDS` lists them."""
